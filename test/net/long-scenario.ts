import { Dice } from "../support/dice.js";
import { randomScenario } from "../support/random-scenario.js";
import { trace } from "../support/scratch.js";

export const DURATION_NS = 4e9;

const schemesOf = ({ isps }) => Object.values(isps).map(({ scheme }) => scheme.type ?? scheme);

const endless = ({ requests, end, ...rest }) => (rest.think === 0 ? { ...rest, think: "20ms" } : rest);

/** The first random scenario from `seed` on that has this scheme, stretched to last long enough to be hit. */
export function longScenario(seed, scheme) {
  const scenario = randomScenario(seed);
  if (!schemesOf(scenario).includes(scheme)) return longScenario(seed + 1, scheme);
  const dice = new Dice(seed);
  for (const isp of Object.values(scenario.isps)) {
    const row = (ms) => `${(4 * ms) / 1000} r${dice.int(1, 2)} o${dice.int(1, dice.int(1, 40))}`;
    if (isp.demand.trace) isp.demand = trace(...dice.times(DURATION_NS / 4e6, row));
    else isp.demand = Array.isArray(isp.demand) ? isp.demand.map(endless) : endless(isp.demand);
  }
  // Solving a hundred programmes would take most of the time.
  for (const { scheme } of [...Object.values(scenario.isps), ...scenario.events])
    if (scheme?.type === "optimal") scheme.interval = "500ms";
  for (const event of scenario.events) event.at = `${6 * Number.parseInt(event.at, 10)}ms`;
  return { ...scenario, run: { ...scenario.run, duration: `${DURATION_NS}ns` } };
}
