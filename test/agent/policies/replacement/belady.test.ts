import { describe, expect, test } from "vitest";
import { findNextUses } from "../../../../agent/policies/replacement/next-uses.js";
import { check, defineReplacement, run } from "../../../../dist/index.js";
import { Dice } from "../../../support/dice.js";
import { trace } from "../../../support/scratch.js";
import { line, simulate } from "../../../support/simulate.js";

const spaced = (objects, router = "r1") => trace(...[...objects].map((object, at) => `${at} ${router} ${object}`));
const alone = (demand, cache = {}, rest = {}) =>
  line(1, { cache: { size: 2, replacement: "belady", ...cache }, demand }, rest);

/** The fewest misses after the warm-up, by trying every choice. */
function fewestMisses(objects, size, bypass, warmup) {
  let costs = new Map([["", 0]]);
  for (const [at, object] of objects.entries()) {
    const next = new Map();
    for (const [held, cost] of costs) {
      const kept = held.length < size ? [held] : [...held].map((victim) => held.replace(victim, ""));
      const stores = held.includes(object) ? [held] : kept.map((rest) => [...rest, object].sort().join(""));
      const total = cost + Number(at >= warmup && !held.includes(object));
      for (const store of bypass ? [held, ...stores] : stores)
        next.set(store, Math.min(next.get(store) ?? total, total));
    }
    costs = next;
  }
  return Math.min(...costs.values());
}

test("no choice of victims has fewer misses, with or without a bypass and a warm-up", async () => {
  for (let seed = 0; seed < 40; seed++) {
    const dice = new Dice(seed);
    const objects = dice.times(30, () => dice.pick(..."aabcdef"));
    const [size, bypass, warmup] = [dice.int(1, 4), dice.chance(0.5), dice.pick(0, 12, 20)];
    const cache = { size, replacement: { type: "belady", bypass } };
    const { totals } = await simulate(alone(spaced(objects), cache, { run: { warmup: `${warmup}s` } }));
    expect(totals.originFetches, `seed ${seed}`).toBe(fewestMisses(objects, size, bypass, warmup));
  }
});

test("a trace that is read in shares gives each router the next use of each request", async () => {
  const dice = new Dice(1);
  const requests = dice.times(300, () => [dice.int(0, 2), 2 ** 52 + 977 * dice.int(1, 40)]);
  const readTrace = async (visit) => {
    for (const [at, [router, name]] of requests.entries()) visit(router, name, 1, at);
  };
  const uses = await findNextUses({ routers: ["a", "b", "c"], warmupNs: 0, readTrace }, [0, 2], 30);
  for (const router of [0, 2]) {
    const names = requests.filter(([at]) => at === router).map(([, name]) => name);
    expect([...uses.get(router).next]).toEqual(names.map((name, at) => Math.max(0, names.indexOf(name, at + 1))));
  }
});

describe("where it is no strict bound", () => {
  async function outcome(scenario) {
    const warnings = [];
    const { results } = await run(scenario, { agents: 0, onWarning: (text) => warnings.push(text) });
    return { ...results.totals, warning: warnings.find((text) => text.includes("belady")) };
  }

  test("Data goes by the requests that are still to come when it arrives, and the run warns", async () => {
    // Both requests for a are past when its Data comes, so c displaces a and not b.
    const demand = trace("0 r1 b", "1 r1 a", "1.01 r1 a", "2 r1 c", "3 r1 b");
    expect(await outcome(alone(demand))).toMatchObject({
      cacheHits: 1,
      aggregated: 1,
      warning: expect.stringContaining("1 request came before the Data"),
    });
  });

  test("a store in bytes warns only if the sizes differ", async () => {
    const sized = (bytes) => alone(trace("0 r1 a 500", `1 r1 b ${bytes}`, "2 r1 c 500", "3 r1 a 500"), { size: "1kB" });
    expect(await outcome(sized(500))).toMatchObject({ cacheHits: 1, warning: undefined });
    expect(await outcome(sized(400))).toMatchObject({
      cacheHits: 1,
      warning: expect.stringContaining("differ in size"),
    });
  });
});

describe("it is refused", () => {
  const demand = spaced("abca");
  const cache = { size: 2, replacement: "belady" };
  const withNeighbour = (link, own = {}) => {
    const { isps } = line(1, { cache, demand, ...own });
    const B = { topology: { type: "line", routers: 1 }, demand, ...(link.peers && { transit: isps.A.transit }) };
    return { isps: { ...isps, B }, links: [{ ...link, delay: "1ms" }] };
  };
  const peers = { peers: ["A/r1", "B/r1"] };

  test.each([
    [
      "without a trace",
      alone({ rate: 1, requests: 5 }, {}, { catalog: { objects: 5, popularity: "uniform" } }),
      /A\.cache: belady .* trace/,
    ],
    ["behind another router", line(2, { cache, demand }), /r2 gets Interests from other routers/],
    ["above a customer", withNeighbour({ customer: "B/r1", provider: "A/r1" }), /r1 gets Interests/],
    ["where a peer fetches", withNeighbour(peers, { producers: [{ at: "r1", objects: "all" }] }), /r1 gets Interests/],
    ["under a scheme", line(1, { cache, demand, scheme: "cach" }), /scheme cach/],
    ["behind a choosy placement", alone(demand, { placement: "prob" }), /the placement prob keeps some out/],
    ["after a preload", alone(demand, { preload: "popular" }), /empty store/],
    ["with chunks", alone(demand, {}, { catalog: { chunk: 100 } }), /catalog\.chunk/],
    ["with freshness", alone(demand, {}, { catalog: { freshness: "1s" } }), /catalog\.freshness/],
    ["with retries", alone(demand, {}, { transfer: { tries: 2 } }), /transfer\.tries/],
    ["with events", alone(demand, {}, { events: [{ at: "1s", down: "A/r1" }] }), /without events/],
    [
      "as an event",
      alone(demand, { replacement: "lru" }, { events: [{ at: "1s", isp: "A", cache }] }),
      /events.*belady cannot/,
    ],
  ])("%s", async (_, scenario, message) => {
    await expect(check(scenario)).rejects.toThrow(message);
  });

  test("but not beside a peer that has nothing to fetch there", async () => {
    expect((await simulate(withNeighbour(peers))).isps.A.cacheHits).toBe(1);
  });
});

test("a plug-in is set up as belady is, again after an event, and keeps what was preloaded", async () => {
  const favourite = defineReplacement({
    name: "favourite",
    async setUp(_, isp) {
      let last = -1;
      await isp.readTrace((_router, name) => {
        last = name;
      });
      return last;
    },
    create(_, store, last) {
      const slots = new Set();
      const victim = () => [...slots].find((slot) => store.nameAt(slot) !== last);
      return { inserted: (slot) => slots.add(slot), removed: (slot) => slots.delete(slot), hit() {}, victim };
    },
  });
  const cache = { size: 2, replacement: "favourite", preload: "popular" };
  const hits = async (scenario) => (await simulate(scenario, { plugins: [favourite] })).totals.cacheHits;
  const demand = spaced("bbcdaefaa");
  expect(await hits(line(1, { cache, demand }))).toBe(5);
  const events = [{ at: "2.5s", isp: "A", cache }];
  expect(await hits(line(1, { demand }, { events }))).toBe(3);
});

test("it stops the run when a strategy brings it another router's Interest", async () => {
  const demand = trace("0 r1 a", "1 r3 b", "2 r1 a");
  const isp = {
    cache: { size: 2, at: ["r1", "r3"], replacement: "belady" },
    demand,
    transit: [{ at: "r2", delay: "9ms" }],
  };
  expect((await simulate(line(3, isp))).totals.cacheHits).toBe(1);
  await expect(simulate(line(3, { ...isp, strategy: "nearest-replica" }))).rejects.toThrow(
    /belady at A\/r\d got an Interest/,
  );
});
