import type { Change } from "../../shared/changes.js";
import { KeyError, within } from "../../shared/errors.js";
import type { IspPlan, Settings } from "../../shared/plan.js";
import type { PolicyNames } from "../../shared/policy.js";
import type { ReconfigurationSpec } from "../../shared/scenario/events.js";
import type { IspSpec } from "../../shared/scenario/schema.js";
import { withDefaults } from "../scenario/defaults.js";
import { planCaches } from "../world/caches.js";
import { planDrawnDemand } from "../world/demand.js";
import { planScheme } from "../world/scheme.js";
import type { IspMap, WorldIsp } from "../world/world.js";

/** One ISP's caches, scheme and demand, as the events so far have left them. */
export class Configuration {
  private readonly map: IspMap;
  private plan: IspPlan;

  constructor(
    { map, plan }: WorldIsp,
    private spec: IspSpec,
    private readonly settings: Settings,
    private readonly policies: PolicyNames,
  ) {
    this.map = map;
    this.plan = plan;
  }

  /** An event that is refused, with a `KeyError`, leaves no trace. */
  change({ at: timeNs, ...changed }: ReconfigurationSpec): Change[] {
    const { map, settings, policies } = this;
    const spec = withDefaults<IspSpec>(this.spec, changed);
    const plan = { ...this.plan };
    const isp = plan.index;
    const changes: Change[] = [];
    if (changed.demand) {
      const { demand: wanted } = spec;
      if (plan.demand?.kind === "trace" || (typeof wanted === "object" && wanted.trace !== undefined)) {
        throw new KeyError(["demand"], "a trace cannot be changed or started during a run. Edit the trace instead.");
      }
      const demand =
        typeof wanted === "object" ? within(["demand"], () => planDrawnDemand(wanted, map, settings).plan) : undefined;
      plan.demand = demand;
      changes.push({ kind: "demand", timeNs, isp, demand });
    }
    if (changed.cache) plan.caches = within(["cache"], () => planCaches(spec.cache, map, settings));
    const { scheme } = within(changed.scheme ? ["scheme"] : [], () =>
      planScheme(spec.scheme, plan, settings, policies),
    );
    if (changed.cache || changed.scheme) changes.push({ kind: "equipment", timeNs, isp, caches: plan.caches, scheme });
    this.spec = spec;
    this.plan = plan;
    return changes;
  }
}

/** The changes of a list of events, taken in order of time and then as listed. */
export function compileInOrder<Event extends { at: number }>(
  events: readonly Event[],
  compile: (event: Event) => Change[],
): Change[] {
  return [...events.entries()]
    .sort(([, a], [, b]) => a.at - b.at)
    .flatMap(([place, event]) => within(["events", place], () => compile(event)));
}
