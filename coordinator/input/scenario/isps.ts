import { KeyError, within } from "../../../shared/base/errors.js";
import type { IspSpec, Scenario } from "../../../shared/scenario/schema.js";
import type { LoadContext } from "../text/context.js";
import { type Internet, loadInternet } from "../topology/internet.js";
import { withDefaults } from "./defaults.js";

/** All ISPs of a scenario: those of its internet, and then the others that it lists. */
export interface ScenarioIsps {
  internet: Internet | undefined;
  names: string[];
  /** What each says itself, if anything. */
  own: (Scenario["isps"][string] | undefined)[];
  /** The same with the defaults filled in. */
  specs: IspSpec[];
}

export function ispsOf(scenario: Scenario, files: Omit<LoadContext, "seed" | "isp">): ScenarioIsps {
  const { seed, isps, defaults } = scenario;
  const internet = within(["internet"], () => scenario.internet && loadInternet(scenario.internet, { ...files, seed }));
  const names = [...new Set([...(internet?.isps.map((isp) => isp.name) ?? []), ...Object.keys(isps)])];
  if (names.length === 0) throw new KeyError(["isps"], "the scenario has no ISP. Add one, with a topology and demand.");
  const own = names.map((isp) => (Object.hasOwn(isps, isp) ? isps[isp] : undefined));
  return { internet, names, own, specs: own.map((spec) => withDefaults(defaults, spec)) };
}
