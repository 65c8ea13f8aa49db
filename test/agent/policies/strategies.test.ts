import { describe, expect, test } from "vitest";
import { toJson } from "../../../coordinator/results/output/json.js";
import { defineStrategy, run } from "../../../dist/index.js";
import { randomScenario } from "../../support/random-scenario.js";
import { scratchFile, trace } from "../../support/scratch.js";
import { scatter, simulate, simulateOnAgents } from "../../support/simulate.js";

const sent = (results, from, to) =>
  results.links.find((link) => link.from === `A/${from}` && link.to === `A/${to}`) ?? { interests: 0, nacks: 0 };
const linksOf = (...lines) => ({ links: lines.map((line) => line.split(" ")) });
const distinct = (count, gapSeconds, router = "r1") =>
  trace(...Array.from({ length: count }, (_, i) => `${i * gapSeconds} ${router} n${i}`));

/** From r1 to the exit at r4 in 10 ms by r2, or in 20 ms by r3. With the transit, the round trips take 40 and 60 ms. */
const TWO_WAYS = linksOf("r1 r2 5ms", "r2 r4 5ms", "r1 r3 15ms", "r3 r4 5ms");
const twoWays = (strategy, demand, rest = {}, isp = {}) => ({
  isps: { A: { topology: TWO_WAYS, strategy, demand, transit: { at: "r4", delay: "10ms" }, ...isp } },
  ...rest,
});
const firstHops = (results) => ["r2", "r3"].map((router) => sent(results, "r1", router).interests);
const own = (hooks, more = {}) => ({
  plugins: [defineStrategy({ name: "own", create: (_, router) => hooks(router), ...more })],
});
const CUT = { events: [{ at: 0, down: ["A/r2", "A/r4"] }], forwarding: { convergence: "1h" } };

const BY_DELAY = `import { defineStrategy, type NextHop } from "cachefed";

export const byDelay = defineStrategy({
  name: "by-delay",
  summary: "Sends more Interests on the next hops that answer sooner.",
  create(_, router) {
    const rttsNs = new Map<number, number>();
    // A hop that has never answered is tried as if it took 1 ms.
    const weightOf = (hop: NextHop) => 1 / Math.max(1, rttsNs.get(hop.face) ?? 1e6);
    return {
      onInterest(interest) {
        if (interest.attempts > 0 && !interest.isRetransmission) return;
        const hops = interest.nextHops.filter((hop) => hop.isLoopFree);
        let draw = router.random() * hops.reduce((sum, hop) => sum + weightOf(hop), 0);
        interest.send(hops.find((hop) => (draw -= weightOf(hop)) < 0));
      },
      onData({ from, rttNs }) {
        rttsNs.set(from.face, 0.9 * (rttsNs.get(from.face) ?? rttNs) + 0.1 * rttNs);
      },
      onExpiry({ outRecords }) {
        for (const { hop } of outRecords) rttsNs.set(hop.face, 4e9);
      },
    };
  },
});
`;

test("a plug-in that weighs next hops by delay splits Interests 3 to 2 between round trips of 40 and 60 ms, alike on 0 and 3 agents", async () => {
  const plugins = [scratchFile("by-delay.ts", BY_DELAY)];
  const scenario = twoWays("by-delay", distinct(4000, 0.001));
  const alone = await simulate(scenario, { plugins });
  const [fast, slow] = firstHops(alone);
  expect(fast + slow).toBe(4000);
  expect(Math.abs(fast - 2400)).toBeLessThan(4 * Math.sqrt(4000 * 0.24));
  const { results, run: info } = await run(scenario, { plugins, agents: 3 });
  expect([info.agents.length, toJson(results)]).toEqual([3, toJson(alone)]);
});

describe("with next hops of all costs", () => {
  test("best-route sends a retransmission the longer way", async () => {
    const rest = { ...CUT, transfer: { timeout: "100ms", tries: 2 } };
    const results = await simulate(twoWays({ type: "best-route", costs: "all" }, distinct(1, 1), rest));
    expect([firstHops(results), results.totals.meanDelayMs]).toEqual([[1, 1], 160]);
    expect((await simulate(twoWays("best-route", distinct(1, 1), rest))).totals.failed).toBe(1);
  });

  test("multicast floods, and a copy that comes after the Data has gone is still known for a duplicate", async () => {
    // The copy by r3 reaches r4 at 105 ms. The Data left there at 30 ms.
    const topology = linksOf("r1 r2 5ms", "r2 r4 5ms", "r1 r3 100ms", "r3 r4 5ms");
    const results = await simulate(twoWays({ type: "multicast", costs: "all" }, distinct(1, 1), {}, { topology }));
    expect([firstHops(results), sent(results, "r4", "r3").nacks]).toEqual([[1, 1], 1]);
    expect(results.totals).toMatchObject({ transitBytes: 1000, meanDelayMs: 40, failed: 0 });
  });

  test("so is one whose way takes many lifetimes", async () => {
    const topology = linksOf("r1 r2 5ms", "r2 r4 5ms", "r1 r3 1s", "r3 r4 5ms");
    const rest = { forwarding: { lifetime: "50ms" } };
    const results = await simulate(twoWays({ type: "multicast", costs: "all" }, distinct(1, 1), rest, { topology }));
    expect(results.totals.transitBytes).toBe(1000);
  });

  test("random without suppression sends every Interest on, by either way alike", async () => {
    const demand = trace(...Array.from({ length: 1000 }, (_, i) => `${i / 1e6} r1 a`));
    const [fast, slow] = firstHops(await simulate(twoWays({ type: "random", costs: "all", suppress: false }, demand)));
    expect(fast + slow).toBe(1000);
    expect(Math.abs(fast - 500)).toBeLessThan(4 * Math.sqrt(250));
  });

  test("a hop costs what the best route costs that does not come back, and a dead end is only a neighbour", async () => {
    const seen = {};
    const topology = { links: [...TWO_WAYS.links, ["r2", "stub", "1ms"]] };
    const hooks = (router) => ({
      onInterest(interest) {
        const show = (hops) => hops.map(({ to, cost, isLoopFree }) => [to, cost, isLoopFree]);
        seen[router.name] = [show(interest.nextHops), show(interest.neighbours).at(-1)];
        interest.send();
      },
    });
    await simulate(twoWays("own", distinct(1, 1, "r2"), {}, { topology }), own(hooks));
    expect(seen["A/r2"]).toEqual([
      [
        ["A/r4", 5, true],
        ["A/r1", 25, false],
      ],
      ["A/stub", Number.POSITIVE_INFINITY, false],
    ]);
    expect(seen["A/r4"][0]).toEqual([["origin", 0, true]]);
  });
});

describe("asf", () => {
  test("finds by a probe that the route of higher cost is the faster, and keeps to it", async () => {
    const links = TWO_WAYS.links.map(([from, to, delay]) => ({ from, to, delay, weight: from === "r2" ? 9 : 1 }));
    const results = await simulate(twoWays("asf", distinct(300, 0.1), {}, { topology: { links } }));
    // The first probe comes within 5 s, and the next only after a minute.
    expect(firstHops(results)[1]).toBeLessThanOrEqual(52);
    expect([firstHops(results)[0] + firstHops(results)[1], results.totals.failed]).toEqual([301, 0]);
  });

  test("leaves a next hop after three timeouts, long before routing does", async () => {
    const rest = { events: [{ at: "10s", down: ["A/r2", "A/r4"] }], forwarding: { convergence: "1h" } };
    const { totals } = await simulate(twoWays("asf", distinct(30, 1), rest));
    expect(totals.failed).toBe(3);
  });
});

describe("nearest-replica", () => {
  // The first request leaves a copy at s2, which lies two links off r1's route.
  const topology = linksOf("r1 r4 10ms", "r1 s1 1ms", "s1 s2 2ms", "s2 r4 10ms");
  const isp = { topology, cache: { size: 1, at: ["s2"] } };
  const second = async (hops, rest = {}) => {
    const scenario = twoWays(
      { type: "nearest-replica", hops },
      trace("0 s2 a", "1 r1 a"),
      { run: { warmup: "1s" }, ...rest },
      isp,
    );
    return (await simulate(scenario)).totals;
  };

  test("finds a copy off the route", async () => {
    expect(await second(2)).toMatchObject({
      cacheHits: 1,
      meanDelayMs: 6,
      meanHops: 2,
      transitBytes: 0,
      counters: { explorations: 1, replicasFound: 1 },
    });
  });

  test("goes to the origin when the last scout is refused", async () => {
    expect(await second(1)).toMatchObject({ originFetches: 1, meanDelayMs: 20 + 40 });
  });

  test("waits no longer than it is told for a scout that is lost", async () => {
    const rest = { events: [{ at: "0.9s", down: ["A/r1", "A/s1"] }] };
    expect(await second(1, rest)).toMatchObject({ originFetches: 1, meanDelayMs: 200 + 40 });
  });
});

describe("a strategy of one's own", () => {
  test("hears of an expiry at its time, with the entry's state", async () => {
    const heard = [];
    const hooks = (router) => ({
      onInterest(interest) {
        interest.state = "mine";
        interest.send();
      },
      onExpiry: ({ state, outRecords }) => heard.push([router.name, router.nowNs / 1e6, state, outRecords[0].hop.to]),
    });
    await simulate(twoWays("own", distinct(1, 1), CUT), own(hooks));
    expect(heard).toEqual([
      ["A/r1", 4000, "mine", "A/r2"],
      ["A/r2", 4005, "mine", "A/r4"],
    ]);
  });

  test("can hold an Interest back, refuse one, and try another hop after the Nack", async () => {
    const hooks = (router) => ({
      onInterest: (interest) => (router.name === "A/r2" ? interest.refuse() : interest.setTimer(1e6, 0)),
      onTimer: (_, interest) => interest.send(),
      onNack: (interest, from, cause) =>
        cause === "no-route" && interest.send(interest.nextHops.find((hop) => hop !== from)),
    });
    const { totals } = await simulate(twoWays("own", distinct(1, 1)), own(hooks));
    expect(totals.meanDelayMs).toBe(3 + 10 + 60);
  });

  test("makes no endless loop with a new nonce that comes back by the link of the old one", async () => {
    const ring = { "A/r3": "A/r1", "A/r1": "A/r2", "A/r2": "A/r3" };
    const hooks = (router) => ({
      onInterest: (interest) =>
        interest.send(
          interest.nextHops.find(({ to }) => to === ring[router.name]),
          { newNonce: interest.hopsUp === 1 },
        ),
    });
    const topology = linksOf(...["r1 r2", "r2 r3", "r3 r1", "r1 r4", "r2 r4", "r3 r4"].map((pair) => `${pair} 1ms`));
    const results = await simulate(twoWays("own", distinct(1, 1, "r3"), {}, { topology }), own(hooks));
    expect(sent(results, "r3", "r1").interests).toBe(2);
  });

  test("sees the queue of a next hop", async () => {
    const waitsMs = [];
    const hooks = () => ({
      onInterest(interest) {
        waitsMs.push(interest.nextHops[0].queueNs / 1e6);
        interest.send();
      },
    });
    const transit = { at: "r4", delay: "1ms", bandwidth: "400kbps" };
    await simulate(twoWays("own", distinct(3, 0, "r4"), {}, { transit }), own(hooks));
    expect(waitsMs).toEqual([0, 1, 2]);
  });

  test("cannot send an Interest by an exit that it has kept from another's route", async () => {
    let kept = null;
    const hooks = () => ({
      onInterest(interest) {
        kept = interest.nextHops.find(({ to }) => to === "origin") ?? kept;
        interest.send(kept);
      },
    });
    const topology = { type: "line", routers: 1 };
    const scenario = {
      catalog: { objects: 2, popularity: "uniform" },
      isps: {
        A: { topology, strategy: "own", transit: { at: "r1", delay: "1ms" }, demand: { rate: 1, requests: 20 } },
        B: { topology, producers: { at: "r1", objects: { from: 1, to: 1 } } },
      },
      links: [{ customer: "B/r1", provider: "A/r1", delay: "1ms" }],
    };
    await expect(simulate(scenario, own(hooks))).rejects.toThrow(
      "A/r1 cannot send this Interest to origin. Its choices are: B.",
    );
  });

  test("that does everything at random gives the same bytes on any partition, and no free ride", async () => {
    const hooks = (router) => {
      const any = (hops) => hops[Math.floor(router.random() * hops.length)];
      const act = (interest) => {
        const draw = router.random();
        interest.state = (interest.state ?? 0) + 1;
        if (draw < 0.03 || interest.state > 6 || interest.hopsUp > 12) interest.refuse();
        else if (draw < 0.15) interest.setTimer(draw < 0.08 ? 0 : 2e6, 1);
        else if (draw < 0.3 && !interest.isScout && interest.neighbours.length > 0)
          interest.scout(any(interest.neighbours), 2);
        else
          for (const hop of new Set([any(interest.nextHops), any(interest.nextHops)]))
            interest.send(hop, { newNonce: draw > 0.9 });
      };
      return {
        onInterest: act,
        onNack: (interest) => router.random() < 0.3 && act(interest),
        onTimer: (_, interest) => (interest ? act(interest) : router.count("timers", router.random())),
        onData: ({ isLate, rttNs }) => router.count(isLate ? "lateNs" : "rttNs", rttNs),
        onExpiry: () => router.setTimer(1e6 * router.random(), 0),
      };
    };
    const counted = new Set();
    for (let seed = 1; seed <= Number(process.env.CACHEFED_SCENARIOS ?? 60) / 8; seed++) {
      const scenario = randomScenario(seed);
      for (const isp of Object.values(scenario.isps)) isp.strategy = "own";
      const alone = await simulate(scenario, own(hooks));
      const { results } = await simulateOnAgents(scenario, 3, { seed, tamper: scatter(3, seed), ...own(hooks) });
      expect([toJson(results), alone.totals.freeRiddenBytes], `seed ${seed}`).toEqual([toJson(alone), 0]);
      for (const counter of Object.keys(alone.totals.counters)) counted.add(counter);
    }
    expect([...counted]).toEqual(expect.arrayContaining(["timers", "lateNs", "rttNs"]));
  }, 600_000);
});
