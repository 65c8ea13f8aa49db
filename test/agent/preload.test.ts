import { expect, test } from "vitest";
import { BUILT_IN } from "../../agent/policies/registry.js";
import { check, run } from "../../dist/index.js";
import { trace } from "../support/scratch.js";
import { line, simulate } from "../support/simulate.js";

const zipf = { objects: 50, popularity: { type: "zipf", alpha: 1 } };
const demand = { at: "r1", rate: 100, requests: 2000 };
/** With no placement, the caches keep what they were given. */
const scenario = (cache, rest = {}, isp = {}) =>
  line(2, { cache: { placement: "none", ...cache }, demand, ...isp }, { catalog: zipf, ...rest });
const ranksHit = ({ ranks }) => ranks.filter((bin) => bin.cacheHits > 0).map((bin) => [bin.fromRank, bin.hitRatio]);
const always = (...ranks) => ranks.map((rank) => [rank, 1]);

test("the most popular objects that fit always hit, in the ISP's own order, and are no inserts", async () => {
  const isp = { demand: { ...demand, taste: { shuffle: 1 } } };
  const { distributions, routers } = await simulate(scenario({ size: 3, preload: "popular" }, {}, isp));
  expect(ranksHit(distributions.totals)).toEqual(always(1, 2, 3));
  expect(routers["A/r1"]).toMatchObject({ entries: 3, inserts: 0, evictions: 0 });
});

test("ranges go to the chosen routers, and the earlier entry has the room", async () => {
  // No request waits for another.
  const spaced = { ...demand, rate: 1, arrivals: "constant" };
  const preload = [{ at: "r1", objects: { from: 5, to: 5 } }, { at: "r2", objects: { from: 6, to: 40 } }, { at: "r1" }];
  const { results, warnings } = await run(scenario({ size: 2, preload }, {}, { demand: spaced }), { agents: 0 });
  expect(ranksHit(results.distributions.totals)).toEqual(always(1, 5, 6, 7));
  expect(warnings).toContain("A: not all 35 objects to preload fit in each cache. A cache takes the first that do.");
});

test.each([
  [{ size: 10 }, 9],
  [{ size: "8kB" }, 9],
])("with chunks, a cache of %j holds whole objects", async (size, entries) => {
  const catalog = { ...zipf, size: 2500, chunk: "1kB" };
  const { distributions, routers, totals } = await simulate(scenario({ ...size, preload: "popular" }, { catalog }));
  expect([ranksHit(distributions.totals), routers["A/r1"].entries]).toEqual([always(1, 2, 3), entries]);
  expect(totals.deliveredBytes).toBe(2000 * 2500);
});

test("each router goes by the groups that ask there, and one without consumers by all", async () => {
  const groups = [
    { name: "left", at: "r1", rate: 100, requests: 500, objects: { from: 1, to: 20 } },
    { name: "right", at: "r2", rate: 300, requests: 500, objects: { from: 21, to: 40 } },
  ];
  const given = (at) =>
    line(3, { cache: { size: 3, at, placement: "none", preload: "popular" }, demand: groups }, { catalog: zipf });
  const hit = async (at) => Object.values((await simulate(given(at))).distributions.groups).map(ranksHit);
  expect(await hit(["r1", "r2"])).toEqual([always(1, 2, 3), always(1, 2, 3)]);
  // In proportion: 300, 150, and then 100 for both left's first and right's third.
  const [left, right] = await hit("r3");
  expect([left.length + right.length, right.length >= 2]).toEqual([3, true]);
});

test("a trace's most frequent objects are preloaded with their sizes, past one that is too large", async () => {
  const rows = ["big 900", "big 900", "big 900", "a 300", "b 200", "b 200", "c 100", "a 300", "d 400"];
  const isp = { demand: trace(...rows.map((row, second) => `${second} r1 ${row}`)) };
  const { totals } = await simulate(scenario({ size: "650B", preload: "popular" }, { catalog: {} }, isp));
  expect([totals.cacheHits, totals.byteHitRatio]).toEqual([5, 1100 / 4200]);
});

test("the least popular is evicted first", async () => {
  const isp = { demand: trace("0 r1 new", "1 r1 a", "2 r1 a", "3 r1 a", "4 r1 b", "5 r1 b") };
  const cache = { size: 2, at: "r1", placement: "lce", preload: "popular" };
  expect((await simulate(scenario(cache, { catalog: {} }, isp))).totals.cacheHits).toBe(4);
});

test("preloaded Data goes stale, and only an event that names a preload loads it again", async () => {
  const events = [
    { at: "3s", isp: "A", cache: { size: 2 } },
    { at: "6s", isp: "A", cache: { preload: "popular" } },
  ];
  const rest = { catalog: { objects: 1, popularity: "uniform", freshness: "2s" }, events, run: { duration: "10s" } };
  const isp = { demand: { at: "r1", rate: 1, arrivals: "constant" } };
  expect((await simulate(scenario({ size: 1, preload: "popular" }, rest, isp))).totals.cacheHits).toBe(4);
});

const evicting = BUILT_IN.replacement.flatMap(({ name }) => (name === "belady" ? [] : name));
test.each(evicting)("%s takes a whole preload, at the start and into a full cache", async (replacement) => {
  const group = { at: "r1", rate: 5, arrivals: "constant", popularity: "uniform" };
  const groups = [
    { name: "first", ...group, objects: { from: 1, to: 8 }, end: "10s" },
    { name: "later", ...group, objects: { from: 7, to: 12 }, start: "10s", end: "20s" },
  ];
  const events = [{ at: "10s", isp: "A", cache: { preload: { from: 7, to: 12 } } }];
  const cache = { size: 8, at: "r1", replacement, preload: { from: 1, to: 8 } };
  const { totals, routers } = await simulate(scenario(cache, { events }, { demand: groups }));
  expect([totals.cacheHits, routers["A/r1"].entries]).toEqual([100, 8]);
});

const shotNoise = { type: "shot-noise", births: 100, lifespan: "1s" };
test.each([
  [{ from: 40, to: 51 }, {}, {}, "cache.preload.to: lies beyond the catalogue's 50 objects"],
  [[{}, { objects: { from: 40, to: 51 } }], {}, {}, "cache.preload[1].objects.to: lies beyond"],
  ["top", {}, {}, 'expected popular or { from, to }, found "top"'],
  [[{ at: "r9" }], {}, {}, 'cache.preload[0].at: A has no router "r9"'],
  ["popular", { catalog: { popularity: shotNoise } }, {}, "under shot noise no object stays popular"],
  ["popular", { catalog: {} }, { demand: "none" }, "needs to know what is popular"],
])("a preload of %j is refused with %j %j", async (preload, rest, isp, message) => {
  await expect(check(scenario({ size: 2, preload }, rest, isp))).rejects.toThrow(message);
});
