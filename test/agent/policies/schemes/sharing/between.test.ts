import { describe, expect, test } from "vitest";
import { simulate } from "../../../../support/simulate.js";
import { advertisedBy, inspect } from "./inspect.js";

const peers = (from, to, delay = "5ms") => ({ peers: [from, to], delay });

function pair({ east = {}, west = {}, ...rest } = {}) {
  return {
    catalog: { objects: 2000, popularity: { type: "zipf", alpha: 0.7 } },
    defaults: {
      topology: { type: "line", routers: 3, delay: "1ms" },
      cache: { size: 50, replacement: "lfu" },
      scheme: "sharing",
      demand: { at: "all", rate: 200 },
      transit: [{ at: "r2", delay: "10ms" }],
    },
    isps: { east, west },
    links: [peers("east/r1", "west/r1")],
    run: { duration: "24s", warmup: "10s" },
    ...rest,
  };
}

const brief = { run: { duration: "4s" } };
const alone = { type: "sharing", partners: "none" };

describe("between ISPs", () => {
  test("sharing within beats plain caching, and sharing between beats both", async () => {
    const totals = [];
    for (const scheme of ["none", alone, "sharing"]) {
      totals.push((await simulate(pair({ east: { scheme }, west: { scheme } }))).totals);
    }
    for (const i of [1, 2]) {
      expect(totals[i].hitRatio).toBeGreaterThan(totals[i - 1].hitRatio);
      expect(totals[i].transitBytes).toBeLessThan(totals[i - 1].transitBytes);
    }
  });

  test.each([
    ["half the demand", { west: { demand: { rate: 100 } } }],
    ["a quarter of the cache, and LRU", { west: { cache: { size: 12, replacement: "lru" } } }],
    ["another taste", { west: { demand: { taste: { shuffle: 0.5 } } } }],
    ["two links", { links: [peers("east/r1", "west/r1"), peers("east/r3", "west/r3", "9ms")] }],
  ])("the imbalance settles within P_th with %s", async (_, changes) => {
    const [{ shareOfA, shareOfB, imbalance }] = (await simulate(pair(changes))).peerings;
    expect(imbalance).toBeLessThan(0.05);
    expect(Math.min(shareOfA, shareOfB)).toBeGreaterThan(0.02);
  });

  test.each([["none"], ["cach"], [alone]])(
    "a proposal to a peer that runs %j stands, at no further cost",
    async (scheme) => {
      const { results, feed } = await inspect(pair({ west: { scheme }, ...brief }));
      expect(results.totals.peeringBytes).toBe(0);
      expect(Object.keys(results.isps.east.control).sort()).toEqual(["acknowledgement", "advertisement", "proposal"]);
      expect(feed).toEqual(["east proposes to share caches with west."]);
    },
  );

  test("a peer accepts a standing proposal later, and ends it again", async () => {
    const events = [
      { at: "1s", isp: "west", scheme: { type: "sharing", partners: ["east"] } },
      { at: "3s", isp: "west", scheme: alone },
    ];
    const { results, feed, routers } = await inspect(pair({ west: { scheme: alone }, events, ...brief }));
    expect(feed.filter((text) => /proposes|accepts|ends/.test(text))).toEqual([
      "east proposes to share caches with west.",
      "west proposes to share caches with east.",
      "west accepts the proposal from east: they now share caches.",
      "west ends sharing with east.",
    ]);
    expect(results.totals.peeringBytes).toBeGreaterThan(0);
    expect(results.totals).toMatchObject({ failed: 0, freeRiddenBytes: 0 });
    expect(routers[0].scheme.table(1000).rows.map(({ at }) => at)).not.toContain("west");
  });

  test("sharing resumes when a failed peering comes back", async () => {
    const peering = { peering: ["east", "west"] };
    const events = [
      { at: "2s", down: peering },
      { at: "3s", up: peering },
    ];
    const { totals } = await simulate(pair({ events, run: { duration: "9s", warmup: "7s" } }));
    expect(totals.peeringBytes).toBeGreaterThan(0);
    expect(totals).toMatchObject({ failed: 0, counters: { staleLookups: 0 } });
  });

  test("what a partner lends is not stored again, so the two ISPs come to hold different names", async () => {
    const overlap = async (scheme) => {
      const { routers } = await inspect(pair({ east: { scheme }, west: { scheme }, run: { duration: "10s" } }));
      const east = new Set(routers.slice(0, 3).flatMap(advertisedBy));
      return routers
        .slice(3)
        .flatMap(advertisedBy)
        .filter((name) => east.has(name)).length;
    };
    expect(await overlap("sharing")).toBeLessThan((await overlap(alone)) / 3);
  });

  test("a misspelt partner is refused with a suggestion", async () => {
    const east = { scheme: { type: "sharing", partners: ["wets"] } };
    await expect(simulate(pair({ east }))).rejects.toThrow(/"wets".*Did you mean "west"\?/);
  });
});

test("in the bundled scenario every ISP pays a fifth less than without sharing", async () => {
  const set = { "run.duration": "4s", "run.warmup": "3s" };
  const shared = await simulate("sharing", { set });
  const plain = await simulate("sharing", { set: { ...set, "defaults.scheme": "none" } });
  for (const [name, { bill }] of Object.entries(plain.isps))
    expect(shared.isps[name].bill, name).toBeLessThan(0.8 * bill);
}, 60_000);
