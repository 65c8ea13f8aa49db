import { describe, expect, test } from "vitest";
import { trace } from "../../support/scratch.js";
import { line, simulate, simulateOnAgents } from "../../support/simulate.js";

const linkFrom = (results, from, to) => results.links.find((link) => link.from === from && link.to === to);

describe("aggregation", () => {
  test("consumers of one router share one Interest", async () => {
    const results = await simulate(line(2, { demand: trace("0 r1 a", "0 r1 a", "0.1 r1 a") }));
    expect(results.totals).toMatchObject({ originFetches: 1, aggregated: 2, meanDelayMs: (120 + 120 + 20) / 3 });
    expect(results.totals.meanHops).toBeCloseTo(2 / 3, 9);
    expect(results.routers["A/r1"].peakPitEntries).toBe(1);
  });

  test("a request at the instant that Data arrives still waits for it", async () => {
    const { totals } = await simulate(line(1, { demand: trace("0 r1 a", "0.1 r1 a"), cache: { size: 1 } }));
    expect(totals).toMatchObject({ aggregated: 1, cacheHits: 0 });
  });
});

describe("Interest lifetime", () => {
  test("Data that comes too late is unsolicited: paid for, but neither stored nor delivered", async () => {
    const isp = { demand: trace("0 r1 a"), cache: { size: 1 } };
    const results = await simulate(line(1, isp, { forwarding: { lifetime: "100ms" } }));
    expect(results.totals).toMatchObject({ failed: 1, transitBytes: 1000 });
    expect(results.routers["A/r1"].inserts).toBe(0);
  });

  test("Data just in time is delivered", async () => {
    const { totals } = await simulate(
      line(1, { demand: trace("0 r1 a") }, { forwarding: { lifetime: "100000001ns" } }),
    );
    expect(totals.failed).toBe(0);
  });

  test("those who keep joining an entry cannot keep a lost Interest pending for ever", async () => {
    // The Interest for a, at 0, is dropped behind that for b. Its lifetime ends at 4 s.
    const demand = trace("0 r1 b", "0 r1 a", "3 r1 a", "5 r1 a");
    const transit = [{ at: "r1", delay: "50ms", bandwidth: "1Mbps", queue: 0 }];
    const { totals } = await simulate(line(1, { demand, transit }));
    expect(totals).toMatchObject({ drops: 1, failed: 1, aggregated: 1, originFetches: 2 });
  });

  test("a downstream's retransmission goes upstream again", async () => {
    // r1 gives up at 30 ms and asks again at 35 ms. r2's record of the first Interest would last until 110 ms.
    const scenario = line(2, { demand: trace("0 r1 a", "0.035 r1 a") }, { forwarding: { lifetime: "100ms" } });
    const { results } = await simulateOnAgents(scenario, 2, {
      tamper({ plans }) {
        const plan = plans.find(({ agent, shares }) => shares[0].routerOwners[0] === agent);
        plan.settings = {
          ...plan.settings,
          transfer: { ...plan.settings.transfer, timeout: 30e6 },
          forwarding: { ...plan.settings.forwarding, lifetime: 30e6 },
        };
      },
    });
    expect(linkFrom(results, "A/r2", "origin").interests).toBe(2);
  });
});

describe("Nacks", () => {
  const customerAndProvider = {
    isps: {
      A: { topology: { type: "line", routers: 2, delay: "10ms" }, demand: trace("0 r1 a", "0.011 r2 a") },
      B: { topology: { type: "line", routers: 1 }, transit: [{ at: "r1", delay: "50ms" }] },
    },
    links: [{ customer: "A/r2", provider: "B/r1", delay: "5ms" }],
  };

  test("no route: the Nack returns to everyone who waits", async () => {
    const tamper = ({ world }) => Object.assign(world.isps[1].plan.routes.ways[0], { exits: [] });
    const { results } = await simulateOnAgents(customerAndProvider, 2, { tamper });
    expect(results.totals).toMatchObject({ requests: 2, failed: 2 });
    expect([linkFrom(results, "B/r1", "A/r2").nacks, linkFrom(results, "A/r2", "A/r1").nacks]).toEqual([1, 1]);
  });

  test("a looping Interest is refused where it comes round", async () => {
    const tamper = ({ world }) => {
      const { plan } = world.isps[1];
      plan.routes.ways[0].exits = [plan.borders.findIndex(({ relation }) => relation === "customer")];
    };
    const { results } = await simulateOnAgents(customerAndProvider, 2, { tamper });
    expect(results.totals.failed).toBe(2);
    expect(linkFrom(results, "A/r2", "B/r1")).toMatchObject({ interests: 1, nacks: 1 });
    expect(linkFrom(results, "B/r1", "A/r2")).toMatchObject({ interests: 1, nacks: 1 });
  });
});

describe("links", () => {
  const narrow = (queue) => [{ at: "r1", delay: "50ms", bandwidth: "1Mbps", queue }];
  const burst = trace("0 r1 a", "0 r1 b", "0 r1 c", "0 r1 d");

  test("packets wait their turn", async () => {
    // An Interest takes 0.4 ms to send and Data 8 ms, so the answers come at 108.4, 116.4, 124.4 and 132.4 ms.
    const { totals } = await simulate(line(1, { demand: burst, transit: narrow(10) }));
    expect(totals.meanDelayMs).toBeCloseTo(120.4, 9);
  });

  test.each([
    [2, 1],
    ["1kB", 2],
  ])("a queue of %s drops %i of four answers", async (queue, drops) => {
    const forwarding = { interestSize: 0 };
    const results = await simulate(line(1, { demand: burst, transit: narrow(queue) }, { forwarding }));
    expect(results.totals).toMatchObject({ drops, failed: drops });
    expect(linkFrom(results, "origin", "A/r1")).toMatchObject({ drops, data: 4 - drops });
  });

  test("hops beyond a transit link count", async () => {
    const transit = [{ at: "r2", delay: "1ms", hops: 13.5 }];
    expect((await simulate(line(2, { demand: trace("0 r1 a"), transit }))).totals.meanHops).toBe(15.5);
  });
});

describe("a store sized in bytes", () => {
  const hitsOf = async (...requests) => {
    const demand = trace(...requests.map((request, second) => `${second} r1 ${request}`));
    return (await simulate(line(1, { demand, cache: { size: "1kB" } }))).routers["A/r1"];
  };

  test("gives up as many entries as it takes", async () => {
    expect(await hitsOf("a 400", "b 300", "c 300", "d 650", "c 300", "b 300")).toMatchObject({ hits: 1, evictions: 3 });
  });

  test("loses nothing to an object that cannot fit", async () => {
    expect(await hitsOf("a 400", "big 1001", "a 400")).toMatchObject({ hits: 1, evictions: 0, inserts: 1 });
  });
});

test("lcd moves a copy one router nearer with each request, and none stores nothing", async () => {
  const demand = trace("0 r1 a", "1 r1 a", "2 r1 a", "3 r1 a");
  const hops = async (placement) =>
    (await simulate(line(3, { demand, cache: { size: 1, placement } }))).totals.meanHops;
  expect([await hops("lcd"), await hops("lce"), await hops("none")]).toEqual([(3 + 2 + 1) / 4, 3 / 4, 3]);
});
