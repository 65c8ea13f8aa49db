import { expect, test } from "vitest";
import { toJson } from "../../coordinator/results/output/json.js";
import { Dice } from "../support/dice.js";
import { expectSoundSums } from "../support/invariants.js";
import { randomScenario } from "../support/random-scenario.js";
import { simulate } from "../support/simulate.js";

const SEEDS = Array.from({ length: Number(process.env.CACHEFED_SCENARIOS ?? 60) }, (_, place) => 5001 + place);
/** Events, overrides and preloads apply in the order written. The rest have no order. */
const ORDERED = ["events", "overrides", "lifespan", "preload"];

function shuffled(list, dice) {
  const rest = [...list];
  return list.map(() => rest.splice(dice.int(0, rest.length - 1), 1)[0]);
}

function withListsShuffled(value, dice, key = "") {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) {
    const items = value.map((item) => withListsShuffled(item, dice));
    return ORDERED.includes(key) ? items : shuffled(items, dice);
  }
  const copy = Object.fromEntries(Object.entries(value).map(([at, item]) => [at, withListsShuffled(item, dice, at)]));
  return "weight" in copy || ("delay" in copy && "from" in copy && dice.chance(0.5))
    ? { ...copy, from: copy.to, to: copy.from }
    : copy;
}

test("ratios lie between 0 and 1, and the links' bytes add up", async () => {
  let withControl = 0;
  for (const seed of SEEDS) {
    const scenario = randomScenario(seed);
    const results = await simulate(scenario);
    expectSoundSums(results, scenario, `seed ${seed}`);
    withControl += Number(results.totals.controlBytes > 0);
  }
  expect(withControl).toBeGreaterThan(SEEDS.length / 2);
});

test("shuffling the lists that have no order changes no byte", async () => {
  let reordered = 0;
  for (const seed of SEEDS) {
    const scenario = randomScenario(seed);
    const other = withListsShuffled(scenario, new Dice(-seed));
    reordered += Number(JSON.stringify(other) !== JSON.stringify(scenario));
    expect(toJson(await simulate(other)), `seed ${seed}`).toBe(toJson(await simulate(scenario)));
  }
  expect(reordered).toBeGreaterThan(0.9 * SEEDS.length);
});

test("the order of the ISPs is only that of the rows", async () => {
  const rowsOf = ({ isps, routers, links }) => ({ isps, routers, links: links.map(JSON.stringify).sort() });
  for (const seed of SEEDS.slice(0, SEEDS.length / 2)) {
    const scenario = randomScenario(seed);
    const isps = Object.fromEntries(Object.entries(scenario.isps).toReversed());
    expect(rowsOf(await simulate({ ...scenario, isps })), `seed ${seed}`).toEqual(rowsOf(await simulate(scenario)));
  }
});

test("no lookup is stale while nothing fails, however full the PITs and queues", async () => {
  let congested = 0;
  for (const seed of SEEDS) {
    const scenario = { ...randomScenario(seed), events: [] };
    if (seed % 2 === 0) scenario.forwarding.pitSize = 2;
    const { counters, failedBy } = (await simulate(scenario)).totals;
    expect(counters.staleLookups ?? 0, `seed ${seed}`).toBe(0);
    congested += Number("staleLookups" in counters && failedBy.pitFull > 0);
  }
  expect(congested).toBeGreaterThan(SEEDS.length / 8);
});
