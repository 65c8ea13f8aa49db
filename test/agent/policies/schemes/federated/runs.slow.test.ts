import { describe, expect, test } from "vitest";
import { BUILT_IN } from "../../../../../agent/policies/registry.js";
import { NameHashes } from "../../../../../agent/policies/schemes/federated/fingerprints.js";
import { hashText } from "../../../../../shared/maths/random.js";
import { operatorFile, simulateWithOperators } from "../../../../api/private-harness.js";
import { trace } from "../../../../support/scratch.js";
import { simulate } from "../../../../support/simulate.js";
import { inspect } from "../sharing/inspect.js";
import { lruMissRatio, missRatio, peers, ZIPF } from "./harness.js";

const packetsOf = ({ control }) => Object.values(control).reduce((sum, { packets }) => sum + packets, 0);
const near = (ratio) => expect.toSatisfy((figure) => Math.abs(figure - ratio) < 0.015, `within 0.015 of ${ratio}`);
/** Summaries lag, which in stores as small as these costs up to a quarter of what one large store would gain. */
const likeOneStoreOf = (slots) => {
  const [alone, together] = [lruMissRatio(1000), lruMissRatio(slots)];
  return expect.toSatisfy(
    (figure) => figure > together - 0.01 && figure < together + (alone - together) / 4,
    `near ${together}`,
  );
};
const SHORT = { run: { duration: "16s", warmup: "8s" } };

/** Two ISPs of one router, with these requests. */
function pair(a, b, scheme = {}) {
  const defaults = {
    topology: { type: "line", routers: 1 },
    cache: { size: 2 },
    scheme: { type: "federated", ...scheme },
    transit: [{ at: "r1", delay: "50ms" }],
  };
  const isps = { A: { demand: trace(...a) }, B: { demand: trace(...b) } };
  return { defaults, isps, links: [{ peers: ["A/r1", "B/r1"], delay: "5ms" }] };
}

describe("what it saves", () => {
  test("alone, an ISP misses like one LRU store of its capacity, and sends nothing", async () => {
    const { totals } = await simulate(peers(["AB"], { partners: "none" }));
    expect([missRatio(totals), totals.controlBytes, totals.peeringBytes]).toEqual([near(lruMissRatio(1000)), 0, 0]);
  });

  test("two partners miss like one store of both capacities, hold few names twice, and free-ride nothing", async () => {
    const { totals } = await simulate(peers(["AB"]));
    expect([missRatio(totals), totals.freeRiddenBytes]).toEqual([likeOneStoreOf(2000), 0]);
    expect(totals.cacheDiversity).toBeGreaterThan(0.95);
  });

  test("three that all peer miss like one store of three", async () => {
    expect(missRatio((await simulate(peers(["AB", "BC", "AC"]))).totals)).toEqual(likeOneStoreOf(3000));
  });

  test.each(BUILT_IN.replacement.filter(({ refuse }) => !refuse).map(({ name }) => name))(
    "partners save under %s",
    async (replacement) => {
      const under = async (partners) =>
        missRatio(
          (await simulate(peers(["AB"], { partners }, SHORT), { set: { "defaults.cache.replacement": replacement } }))
            .totals,
        );
      expect(await under("all")).toBeLessThan((await under("none")) - 0.05);
    },
  );

  test.each([
    ["chunks", { catalog: { ...ZIPF, size: "3kB", chunk: "1kB" }, "defaults.cache.size": 375 }],
    ["stores in bytes", { "catalog.size": { type: "uniform", min: 100, max: "2kB" }, "defaults.cache.size": "125kB" }],
    ["a freshness period", { "catalog.freshness": "1s" }],
    ["a lossy peering link", { "links[0].loss": 0.1, transfer: { timeout: "100ms", tries: 9 } }],
  ])("partners save with %s", async (_, set) => {
    const [shared, alone] = await Promise.all(
      ["all", "none"].map((partners) => simulate(peers(["AB"], { partners }, SHORT), { set })),
    );
    expect(missRatio(shared.totals)).toBeLessThan(missRatio(alone.totals) - 0.03);
    const { partnerLookups, falsePositives = 0, declinedLookups = 0 } = shared.totals.counters;
    expect(falsePositives + declinedLookups).toBeLessThan(0.3 * partnerLookups);
  });

  test("near copies shorten the way, for a little more transit", async () => {
    const set = { "catalog.popularity.alpha": 1 };
    const [plain, nearby] = await Promise.all(
      ["0%", "10%"].map((nearby) => simulate(peers(["AB"], { nearby }), { set })),
    );
    // The ten most popular of 20,000 take 28% of the requests.
    expect(nearby.distributions.totals.delays[0].requests / nearby.totals.requests).toBeGreaterThan(0.25);
    expect(nearby.totals.meanHops).toBeLessThan(0.85 * plain.totals.meanHops);
    expect(missRatio(nearby.totals)).toEqual(near(missRatio(plain.totals)));
  });

  test("control packets for each request at most double with ten times the routers, or the capacity and rate", async () => {
    const perRequest = async (routers, capacity, rate) => {
      const set = {
        "defaults.topology": { type: "isp", routers },
        "defaults.cache": { total: capacity },
        "defaults.demand.rate": rate / routers,
        "catalog.objects": 100 * capacity,
      };
      const { totals } = await simulate(peers(["AB"], {}, { run: { duration: "60s", warmup: "40s" } }), { set });
      return packetsOf(totals) / totals.requests;
    };
    const base = await perRequest(8, 16_000, 500);
    expect(await perRequest(80, 16_000, 500)).toBeLessThan(2 * base);
    expect(base).toBeLessThan(2 * (await perRequest(8, 1600, 50)));
  });
});

describe("a lookup", () => {
  test("is answered from the partner's cache, and the asker keeps no copy", async () => {
    const { isps, routers, peerings } = await simulate(pair(["0 r1 x"], ["1 r1 x", "2 r1 x"]));
    expect(isps.B).toMatchObject({ cacheHits: 2, transitBytes: 0, peeringBytes: 2000, meanDelayMs: 10 });
    expect([routers["B/r1"].entries, peerings[0].byteImbalance]).toEqual([0, 1]);
  });

  test("that matches another name's fingerprint is Nacked, counted, and fetched by the asker's own transit", async () => {
    const [hashes, seen] = [new NameHashes(1), new Map()];
    const printOf = (name) => hashes.fingerprintOf(2 ** 52 + hashText(name), 24);
    let twin = "o0";
    for (let count = 1; !seen.has(printOf(twin)); twin = `o${count++}`) seen.set(printOf(twin), twin);
    const { isps } = await simulate(pair([`0 r1 ${seen.get(printOf(twin))}`], [`1 r1 ${twin}`]));
    expect(isps.B).toMatchObject({ counters: { falsePositives: 1 }, transitBytes: 1000, meanDelayMs: 10 + 100 });
    expect(isps.A.transitBytes).toBe(1000);
  });

  test("is not made for what an ISP's own producer has", async () => {
    const scenario = pair(["0 r1 x"], ["1 r1 x"]);
    Object.assign(scenario.isps.B, { topology: { type: "line", routers: 2 }, producers: [{ at: "r2" }] });
    scenario.isps.B.cache = { size: 2, at: "r1", placement: "none" };
    expect((await simulate(scenario)).isps.B).toMatchObject({ counters: {}, peeringBytes: 0, originFetches: 1 });
  });

  test.each(["0%", "50%"])("passes nothing on to a third, with near copies in %s of the store", async (nearby) => {
    // B borrows all of A's names again and again. C peers only with B.
    const names = ["a", "b", "c", "d", "e", "f"];
    const asking = (second, routers) =>
      routers.flatMap((router) => names.map((name) => `${second} r${router} ${name}`));
    const scenario = peers(["AB", "BC"], { nearby, maxImbalance: 1 }, { run: {} });
    scenario.isps.A.demand = trace(...asking(0, [1]));
    scenario.isps.B.demand = trace(...[1, 2, 3].flatMap((second) => asking(second, [2, 3])));
    scenario.isps.C.demand = trace(...asking(20, [3]));
    const { isps, routers } = await simulate(scenario);
    expect([isps.B.transitBytes, isps.C.peeringBytes, isps.C.transitBytes]).toEqual([0, 0, 6000]);
    expect(routers["B/r2"].entries > 0).toBe(nearby !== "0%");
  });
});

describe("the terms", () => {
  const atHalf = (scheme) => simulate(peers(["AB"], scheme), { set: { "isps.A.demand": { rate: 50 } } });

  test("keep the bytes even, or with balance: share, the shares", async () => {
    const [[volume], [share]] = (await Promise.all([atHalf({}), atHalf({ balance: "share" })])).map(
      ({ peerings }) => peerings,
    );
    expect(volume.byteImbalance).toBeLessThan(0.07);
    expect(Math.abs(share.bytesToB / share.bytesToA - 2)).toBeLessThan(0.2);
  });

  test("let an ISP that has nothing to lend borrow only a few packets", async () => {
    const scenario = pair(
      ["0 r1 x", "0 r1 y"],
      Array.from({ length: 50 }, (_, turn) => `${1 + turn} r1 x`),
    );
    const { isps } = await simulate(scenario);
    // Eight on trust, and the one that passes that. It then fetches a copy of its own.
    expect(isps.B).toMatchObject({ peeringBytes: 9000, transitBytes: 1000, counters: { declinedLookups: 1 } });
  });

  test.each([[{ "isps.A.scheme": { type: "federated", maxLoad: "400kbps" } }], [{ "links[0].bandwidth": "500kbps" }]])(
    "bound the load in both directions, by the stricter side: %j",
    async (set) => {
      const { links, measuredSeconds, totals } = await simulate(peers(["AB"]), { set });
      for (const { dataBytes } of links.filter(({ kind }) => kind === "peering"))
        expect((8 * dataBytes) / measuredSeconds).toSatisfy((load) => load > 300e3 && load < 402e3);
      expect([totals.failed, totals.counters.declinedLookups > 0]).toEqual([0, true]);
    },
  );

  test("are proposed, accepted and ended in messages, and only by those who both want it", async () => {
    const scenario = pair(["0 r1 x"], ["1 r1 x", "3 r1 x", "5 r1 x"], { maxLoad: "8Mbps" });
    scenario.isps.B.scheme = { type: "federated", partners: "none", maxImbalance: 0.02 };
    scenario.isps.B.cache = { size: 2, placement: "none" };
    scenario.events = [
      ["2s", "all"],
      ["4s", "none"],
    ].map(([at, partners]) => ({ at, isp: "B", scheme: { ...scenario.isps.B.scheme, partners } }));
    const { results, feed } = await inspect(scenario);
    expect(results.isps.B).toMatchObject({ peeringBytes: 1000, transitBytes: 2000 });
    expect(feed).toEqual([
      "A proposes to share caches with B.",
      "B proposes to share caches with A.",
      "B accepts the proposal from A: they now share caches, with the bytes even to within 2% and at most 8 Mbps on the link.",
      "B ends sharing with A.",
    ]);
  });

  test("are never agreed with a peer that runs sharing", async () => {
    const { totals } = await simulate(peers(["AB"], {}, SHORT), {
      set: { "isps.B.scheme": "sharing", "run.warmup": 0, "run.duration": "1s" },
    });
    expect([totals.peeringBytes, totals.control.proposal.messages, totals.control.acceptance]).toEqual([
      0,
      2,
      undefined,
    ]);
  });
});

describe("links and failures", () => {
  const twoLinks = (rest) => {
    const scenario = peers(["AB"], {}, rest);
    scenario.links.push({ peers: ["A/r5", "B/r1"], delay: "3ms" });
    return scenario;
  };

  test("two links each carry half of the names, and send no summary twice", async () => {
    const [one, two] = await Promise.all([simulate(peers(["AB"])), simulate(twoLinks())]);
    expect(missRatio(two.totals)).toEqual(likeOneStoreOf(2000));
    for (const { kind, dataBytes } of two.links)
      if (kind === "peering") expect(dataBytes).toBeGreaterThan(0.15 * two.totals.peeringBytes);
    expect(two.totals.control.summary.bytes).toBeLessThan(1.4 * one.totals.control.summary.bytes);
  });

  test("the other link takes over from one that fails", async () => {
    const { totals } = await simulate(twoLinks({ events: [{ at: "3s", down: ["A/r2", "B/r3"] }] }));
    expect([missRatio(totals), totals.failed]).toEqual([likeOneStoreOf(2000), 0]);
  });

  test("after a router fails, the other stores keep all their entries and the partners go on", async () => {
    const rest = {
      events: [{ at: "10s", down: "A/r8" }],
      forwarding: { convergence: 0 },
      run: { duration: "30s", warmup: "10s" },
    };
    const { routers, isps } = await simulate(peers(["AB"], {}, rest), {
      set: { "defaults.demand.at": ["r1", "r2", "r3", "r4"] },
    });
    expect(missRatio(isps.B)).toEqual(likeOneStoreOf(1875));
    const alone = await simulate(peers(["AB"], { partners: "none" }, rest));
    expect(Object.values(alone.routers).filter(({ removals }) => removals > 0)).toEqual([]);
    expect(routers["A/r8"].entries).toBe(0);
  });
});

test("nothing that crosses the border names a router or any Data, and a private ISP shares like an open one", async () => {
  const open = peers(["AB"], {}, { run: { duration: "3s" } });
  const hidden = { ...open, isps: { A: {}, B: { private: { borders: ["r3"] } } } };
  const { results, seen } = await simulateWithOperators(hidden, { B: operatorFile(open.defaults) });
  expect(results.isps).toEqual((await simulate(open)).isps);
  const keys = new Set(
    seen
      .slice(1, -1)
      .flat()
      .flatMap(({ message }) => Object.keys(message?.body ?? {})),
  );
  expect([...keys].sort().join(" ")).toBe("bits lentBytes part parts requests since terms toggles yourSince");
});
