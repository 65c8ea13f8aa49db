import { describe, expect, test } from "vitest";
import { trace } from "../../../support/scratch.js";
import { simulate } from "../../../support/simulate.js";

/**
 * Routers p, s and t hang from the border router b by 10, 5 and 5 ms, and the origin is 50 ms beyond. A chunk so takes
 * p 120 ms, during which its Interest is pending at b from 10 to 110 ms. Objects have 10 chunks.
 */
async function fetching(requests, scheme = {}, rest = {}) {
  const isp = {
    topology: {
      links: [
        ["p", "b", "10ms"],
        ["s", "b", "5ms"],
        ["t", "b", "5ms"],
      ],
    },
    transit: { at: "b", delay: "50ms" },
    demand: trace(...requests),
    scheme: scheme === "none" ? scheme : { type: "cs-era", freeAdvertisements: true, ...scheme },
  };
  const results = await simulate({ catalog: { size: "10kB", chunk: "1kB" }, isps: { A: isp }, ...rest });
  const nacksTo = (router) => results.links.find(({ from, to }) => from === "A/b" && to === `A/${router}`)?.nacks ?? 0;
  return { ...results.totals, nacksTo };
}

describe("Algorithm 2", () => {
  test("no entry: the Interest goes upstream, and nobody is made principal", async () => {
    const totals = await fetching(["0 p a", "0.4 s b", "5 s a"]);
    expect(totals).toMatchObject({ originFetches: 30, af: 0, controlBytes: 0 });
    expect([totals.counters, totals.control]).toEqual([{}, {}]);
  });

  test("the same chunk: plain aggregation", async () => {
    const totals = await fetching(["0 p a", "0.02 s a"]);
    expect(totals).toMatchObject({ originFetches: 10, aggregated: 10, replicaHits: 0 });
    expect(totals.counters).toEqual({});
  });

  test("an earlier chunk: the newcomer is Nacked, and the principal serves it", async () => {
    // s asks at 400 ms, while p's chunk 3 is pending. It knows no replica yet, so chunk 0 comes from the origin, at
    // 520 ms. By then it has p's advertisement of 480 ms. A chunk from p takes 30 ms: 1 to 4 are there in time, and at
    // 655 ms it joins p's Interest for 5. Chunks 6 to 9 are each pending at b or p when it asks.
    const totals = await fetching(["0 p a", "0.4 s a"]);
    expect(totals.nacksTo("s")).toBe(1);
    expect(totals).toMatchObject({ originFetches: 11, replicaHits: 4, aggregated: 5, af: 0.5, aer: 0.9 });
    expect(totals.counters).toEqual({ subordinations: 1, principals: 1 });
    expect((await fetching(["0 p a", "0.4 s a"], "none")).originFetches).toBe(20);
  });

  test("a later chunk: the one that was pending is Nacked, and the later one takes the entry", async () => {
    // s's first Interest reaches b at 355 ms, between p's chunks 2 and 3. p's chunk 3 comes at 370 ms.
    // s then has chunk 0 at 460 ms, before p advertises at 480, so chunk 1 comes from the origin too.
    const totals = await fetching(["0 p a", "0.35 s a"]);
    expect([totals.nacksTo("s"), totals.nacksTo("p")]).toEqual([1, 0]);
    expect(totals.counters).toEqual({ subordinations: 1, principals: 1 });
    expect(totals).toMatchObject({ downloadsCompleted: 2, failed: 0 });
    expect(totals.replicaHits + totals.aggregated).toBe(8);
  });
});

describe("principals", () => {
  test("one that leaves in mid-transfer withdraws, and its subordinate finishes from the origin", async () => {
    // s is Nacked at 1,005 ms and has chunk 0 at 1,120. p serves chunks 1 to 3, at 1,135, 1,165 and 1,195 ms, and
    // leaves at 1,200. The withdrawal reaches s at 1,215, after it has asked p for chunk 4 in vain.
    const totals = await fetching(["0 p a", "1 s a"], { stay: 0 });
    expect(totals).toMatchObject({ replicaHits: 3, originFetches: 17, downloadsCompleted: 2, failed: 0 });
    expect(totals.control["replica-withdrawal"]).toEqual({ messages: 1, packets: 3, bytes: 0 });
  });

  test("the role passes to the consumer that is furthest ahead once the first has gone", async () => {
    // As above, and then t asks while s is fetching the rest. Only s can serve it.
    const [two, three] = [
      await fetching(["0 p a", "1 s a"], { stay: 0 }),
      await fetching(["0 p a", "1 s a", "1.4 t a"], { stay: 0 }),
    ];
    expect([two.counters.principals, three.counters.principals]).toEqual([1, 2]);
    expect(three.originFetches).toBe(two.originFetches + 1);
    expect(three.replicaHits).toBeGreaterThan(two.replicaHits);
  });

  test("one whose router fails is given up after a timeout", async () => {
    const rest = {
      events: [{ at: "560ms", down: "A/p" }],
      forwarding: { convergence: "100ms" },
      transfer: { timeout: "300ms" },
    };
    const totals = await fetching(["0 p a", "0.4 s a"], {}, rest);
    expect(totals).toMatchObject({ replicaHits: 1, downloadsCompleted: 1, downloadsFailed: 1 });
  });

  test("advertisements take time and bytes, and are renewed until the principal leaves", async () => {
    // Appointed at 480 ms, it advertises at 680 ms, 1.68 s and 2.68 s, and leaves at 3.2 s.
    const totals = await fetching(["0 p a", "0.4 s a"], { freeAdvertisements: false, lifetime: "2s", stay: "2s" });
    expect(totals.control).toEqual({
      "replica-advertisement": { messages: 3, packets: 9, bytes: 2700 },
      "replica-withdrawal": { messages: 1, packets: 3, bytes: 900 },
    });
    expect(totals.originFetches).toBe(13);
  });
});

describe("a window of several chunks", () => {
  const transfer = { window: 2 };

  test.each([2, 4, "aimd"])("of %s: a lone consumer is not taken for several", async (window) => {
    const totals = await fetching(["0 p a"], {}, { transfer: { window } });
    expect(totals).toMatchObject({ originFetches: 10, af: 0, controlBytes: 0 });
    expect(totals.counters).toEqual({});
  });

  test("the same chunks: plain aggregation", async () => {
    const totals = await fetching(["0 p a", "0.02 s a"], {}, { transfer });
    expect(totals).toMatchObject({ originFetches: 10, aggregated: 10 });
    expect(totals.counters).toEqual({});
  });

  test("earlier chunks are all Nacked, and the principal serves the rest", async () => {
    // p's chunks 6 and 7 are pending at b from 370 to 470 ms. s has 0 and 1 from the origin at 520 ms, and 2 to 7 from
    // p at 550, 580 and 610 ms. p has had 8 and 9 since 600 ms.
    const totals = await fetching(["0 p a", "0.4 s a"], {}, { transfer });
    expect(totals.nacksTo("s")).toBe(2);
    expect(totals).toMatchObject({ originFetches: 12, replicaHits: 8 });
    expect(totals.counters).toEqual({ subordinations: 2, principals: 1 });
  });

  test("a chunk that is a window ahead takes the entry, and all that were pending are Nacked", async () => {
    // s's chunks 0 and 1 reach b at 355 ms, and p's 6 and 7 at 370 ms.
    const totals = await fetching(["0 p a", "0.35 s a"], {}, { transfer });
    expect([totals.nacksTo("s"), totals.nacksTo("p")]).toEqual([2, 0]);
    expect(totals).toMatchObject({ downloadsCompleted: 2, failed: 0, counters: { principals: 1 } });
  });
});
