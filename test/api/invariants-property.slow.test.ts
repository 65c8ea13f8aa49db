import { expect, test } from "vitest";
import { BUILT_IN } from "../../agent/policies/registry.js";
import { toJson } from "../../coordinator/results/output/json.js";
import { run } from "../../dist/index.js";
import { Dice } from "../support/dice.js";
import { expectSoundSums } from "../support/invariants.js";
import { randomScenario } from "../support/random-scenario.js";
import { recorded } from "../support/records.js";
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
    // A copy that is too short misses although it was advertised.
    for (const { demand } of Object.values(scenario.isps)) delete demand.sizeOf;
    if (seed % 2 === 0) scenario.forwarding.pitSize = 2;
    const { counters, failedBy } = (await simulate(scenario)).totals;
    expect(counters.staleLookups ?? 0, `seed ${seed}`).toBe(0);
    congested += Number("staleLookups" in counters && failedBy.pitFull > 0);
  }
  expect(congested).toBeGreaterThan(SEEDS.length / 8);
});

test("delivered bytes are the sum of the requests' own sizes", async () => {
  let [whole, aggregating] = [0, 0];
  for (const seed of SEEDS) {
    const scenario = { ...randomScenario(seed), run: {} };
    const { results, rows } = await recorded(scenario, { kinds: ["requests"] });
    const { chunk = Number.POSITIVE_INFINITY } = scenario.catalog;
    const answered = rows("requests").filter(({ outcome }) => outcome !== "failed");
    // The columns of what was asked for are filled in before any packet is sent.
    const asked = answered.map((row) => Math.min(chunk, row.objectBytes - (row.chunk && row.chunk * chunk)));
    expect(results.totals.deliveredBytes, `seed ${seed}`).toBe(asked.reduce((sum, bytes) => sum + bytes, 0));
    const short = answered.filter(({ objectBytes }) => objectBytes === 100);
    whole += Number(short.some(({ outcome }) => outcome === "cacheHit"));
    aggregating += Number(short.some(({ outcome }) => outcome === "aggregated"));
  }
  expect(Math.min(whole, aggregating)).toBeGreaterThan(SEEDS.length / 6);
});

test("with room for the whole catalogue, no scheme buys more than none without a note", async () => {
  const SCHEMES = ["federated", "sharing", "cach", "optimal", "cs-era"];
  const seen = { compared: 0, noted: 0 };
  for (const seed of SEEDS) {
    const dice = new Dice(seed);
    const routers = dice.int(1, 5);
    const isp = {
      topology: { type: "line", routers },
      cache: { size: 30 * dice.pick(1, 4), ...dice.maybe(0.4, () => ({ preload: "popular" })) },
      ...(dice.chance(0.7) ? { transit: [{ at: "r1", delay: "20ms" }] } : { producers: [{ at: "r1" }] }),
    };
    const rest = {
      seed,
      catalog: { objects: 30, popularity: "uniform" },
      isps: { A: { demand: { rate: 20 } }, B: { demand: { rate: dice.pick(2, 20) } } },
      links: [{ peers: ["A/r1", `B/r${routers}`], delay: "3ms" }],
      run: { duration: "12s", warmup: dice.pick(0, "6s") },
    };
    for (const { name: placement } of [{ name: "lce" }, dice.pick(...BUILT_IN.placement)]) {
      const under = (scheme) =>
        run({ ...rest, defaults: { ...isp, cache: { ...isp.cache, placement }, scheme } }, { agents: 0 });
      const none = (await under("none")).results.totals;
      for (const scheme of SCHEMES) {
        const output = await under(scheme).catch((error) => expect(error.message).toMatch(/scheme: /) && undefined);
        seen.compared += Number(output !== undefined);
        if (!output || output.results.totals.originSentBytes <= none.originSentBytes) continue;
        expect(output.warnings.join(), `seed ${seed}, ${scheme}, ${placement}`).toContain(
          "room for the whole catalogue",
        );
        seen.noted++;
      }
    }
  }
  expect(seen.compared).toBeGreaterThan(5 * SEEDS.length);
  // The note is for the exceptions.
  expect(seen.noted).toBeLessThan(seen.compared / 8);
});
