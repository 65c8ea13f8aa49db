import { describe, expect, test } from "vitest";
import { trace } from "../../../../support/scratch.js";
import { line, simulate } from "../../../../support/simulate.js";
import { advertisedBy, inspect } from "./inspect.js";

/** r1 and r2 hang on r3, which has the transit link. Only routers with a waiting consumer store. */
function fork(requests, { size = 5, scheme = {}, delay = "10ms", ...rest } = {}) {
  const A = {
    topology: {
      links: [
        ["r1", "r3", "10ms"],
        ["r2", "r3", delay],
      ],
    },
    cache: { size, placement: "edge" },
    scheme: { type: "sharing", ...scheme },
    demand: trace(...requests),
    transit: [{ at: "r3", delay: "50ms" }],
  };
  return { isps: { A }, ...rest };
}

describe("inside an ISP", () => {
  test("an Interest goes to the router that advertised the name, and the Data is not stored again", async () => {
    const { results, routers } = await inspect(fork(["0 r1 a", "1 r2 a"]));
    // 2 × (10 + 50) ms from the origin, and 2 × (10 + 10) ms from r1.
    expect(results.totals).toMatchObject({ cacheHits: 1, originFetches: 1, meanDelayMs: (120 + 40) / 2 });
    expect(results.routers["A/r2"].inserts).toBe(0);
    expect(results.totals.control).toEqual({ advertisement: { messages: 1, packets: 2, bytes: 2 * 170 } });
    expect(results.totals.counters).toEqual({ staleLookups: 0 });
    expect(routers[1].scheme.table(9)).toMatchObject({ size: 1, rows: [{ at: "A/r1" }] });
  });

  test.each([
    // Stored at 120 ms, advertised at 200 ms, and heard at r3 at 210 ms: 10 ms after an Interest leaves r2.
    [0.199, 0],
    [0.201, 1],
  ])("nothing is known before the advertisement arrives (request at %f s)", async (seconds, cacheHits) => {
    expect((await simulate(fork(["0 r1 a", `${seconds} r2 a`]))).totals.cacheHits).toBe(cacheHits);
  });

  test.each([
    ["40%", 2],
    [3, 3],
    ["1.5kB", 1],
    [0, 0],
  ])("only the top K is advertised (K = %s)", async (shared, advertised) => {
    const requests = ["a", "b", "c", "d", "e"].map((name, i) => `${i} r1 ${name}`);
    const { routers } = await inspect(fork(requests, { scheme: { shared } }));
    const mostRecent = routers[0].store.ranking().slice(0, advertised);
    expect(advertisedBy(routers[0]).sort()).toEqual(mostRecent.map(({ name }) => name).sort());
  });

  test("of two advertised copies one stays, at either router about as often", async () => {
    const requests = Array.from({ length: 100 }, (_, i) => [`${i} r1 n${i}`, `${i} r2 n${i}`]).flat();
    const { results } = await inspect(fork(requests, { size: 200 }));
    const [first, second] = [results.routers["A/r1"], results.routers["A/r2"]];
    expect([first.inserts, second.inserts, first.entries + second.entries]).toEqual([100, 100, 100]);
    expect(Math.abs(first.entries - 50)).toBeLessThan(15);
  });

  test("a copy that is not advertised goes when another router advertises the name", async () => {
    // With K = 1, r1 advertises only b.
    const results = await simulate(fork(["0 r1 a", "0.01 r1 b", "1 r2 a"], { scheme: { shared: 1 } }));
    expect(results.routers["A/r1"]).toMatchObject({ entries: 1, removals: 1 });
  });

  test("a withdrawn entry stays until the farthest router has acknowledged", async () => {
    // r1 withdraws a at 2.2 s, and r2 hears of it at 2.71 s. Its Interest of 2.7 s reaches r1 at 3.21 s, by when c
    // would have pushed a out. Once a is free, d takes its place.
    const requests = ["0 r1 a", "2 r1 b", "2.3 r1 c", "2.7 r2 a", "9 r1 d"];
    const results = await simulate(fork(requests, { size: 2, scheme: { shared: 1 }, delay: "500ms" }));
    expect(results.totals).toMatchObject({ cacheHits: 1, originFetches: 4, counters: { staleLookups: 0 } });
    expect(results.routers["A/r1"].inserts).toBe(3);
  });

  test("a scheme that starts on full stores advertises what is there", async () => {
    const scenario = fork(["0 r1 a", "2 r2 a"], { events: [{ at: "1s", isp: "A", scheme: "sharing" }] });
    scenario.isps.A.scheme = "none";
    expect((await simulate(scenario)).totals.cacheHits).toBe(1);
  });
});

test.each([
  [{ cache: { size: 5, replacement: "fifo" } }, {}, /replacement "fifo".*lru, lfu, perfect-lfu/],
  [{ cache: "none" }, {}, /no caches/],
  [{}, { catalog: { freshness: "1s" } }, /catalog\.freshness/],
  [{ scheme: { type: "sharing", partners: ["B"] } }, {}, /"B".*not a peer.*Add a link/],
  [{ scheme: { type: "sharing", partners: "B" } }, {}, /partners: expected all, none or a list/],
  [{ scheme: { type: "sharing", shared: "120%" } }, {}, /shared: expected a share of the store/],
])("refuses %j %j", async (isp, rest, message) => {
  const usable = { cache: { size: 5 }, scheme: "sharing", demand: trace("0 r1 a") };
  await expect(simulate(line(2, { ...usable, ...isp }, rest))).rejects.toThrow(message);
});
