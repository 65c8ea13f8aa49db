import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { prepare } from "../../../api/running/prepare.js";
import { timingsOf } from "../../../coordinator/run/partition/cadences.js";
import { fastestPartition } from "../../../coordinator/run/partition/partition.js";
import { estimateTraffic } from "../../../coordinator/run/partition/traffic.js";
import { check, run } from "../../../dist/index.js";
import { cli, ROOT } from "../../support/cli.js";

const catalog = { objects: 100, popularity: { type: "zipf", alpha: 1 } };
const transit = [{ at: "r1", delay: "1ms" }];
const isp = (requests, rest = {}) => ({
  topology: { type: "line", routers: 2 },
  demand: { rate: 1000, requests },
  transit,
  ...rest,
});
const agentsOf = async (isps, agents) => (await check({ catalog, isps }, { agents })).agents;

test("by default each ISP of a short run has an agent", async () => {
  expect((await agentsOf({ A: isp(1), B: isp(1), C: isp(1) })).map(({ isps }) => isps).sort()).toEqual([
    ["A"],
    ["B"],
    ["C"],
  ]);
});

test("packed ISPs are balanced by their load", async () => {
  const agents = await agentsOf({ A: isp(3000), B: isp(4000), C: isp(1000), D: isp(2000) }, 2);
  expect(agents.map(({ isps }) => isps.join("")).sort()).toEqual(["AD", "BC"]);
});

test("an ISP is split at its longest link", async () => {
  const links = [
    ["r1", "r2", "1ms"],
    ["r2", "r3", "1ms"],
    ["r3", "r4", "20ms"],
    ["r4", "r5", "1ms"],
  ];
  const agents = await agentsOf({ A: isp(1e5, { topology: { links } }) }, 2);
  expect(agents.map(({ routers, lookaheadMs }) => [routers, lookaheadMs]).sort()).toEqual([
    [2, 20],
    [3, 20],
  ]);
});

test("a link that no route uses limits no lookahead", async () => {
  const ends = [{ at: ["r1", "r4"], delay: "1ms" }];
  const agents = await agentsOf({ A: isp(1e5, { topology: { type: "line", routers: 4 }, transit: ends }) }, 2);
  expect(agents.map(({ routers, lookaheadMs, neighbours }) => [routers, lookaheadMs, neighbours])).toEqual([
    [2, undefined, 0],
    [2, undefined, 0],
  ]);
});

test("a link without delay is never cut, and the user hears that agents are fewer", async () => {
  const topology = {
    links: [
      ["r1", "r2", 0],
      ["r2", "r3", "1ms"],
    ],
  };
  const { agents, warnings } = await check({ catalog, isps: { A: isp(10, { topology }) } }, { agents: 3 });
  expect(agents.map(({ routers }) => routers).sort()).toEqual([1, 2]);
  expect(warnings).toEqual([expect.stringContaining("Using 2 agents, not 3")]);
});

describe("the default for a long run", () => {
  const peered = (rate, delay) => ({
    catalog,
    isps: {
      A: isp(1e8, { demand: { rate, requests: 1e8 }, transit: [] }),
      B: isp(1e8, { demand: { rate, requests: 1e8 } }),
    },
    links: [{ customer: "A/r1", provider: "B/r2", delay }],
  });
  const agentsOn = async (cores, scenario) => {
    const { world, registry } = await prepare(scenario, { agents: 0 });
    return fastestPartition(estimateTraffic(world, registry), cores).agents;
  };

  test("is one agent where a round would hold a few events, or where there is one core", async () => {
    expect([await agentsOn(8, peered(100, "1ms")), await agentsOn(1, peered(1e6, "20ms"))]).toEqual([1, 1]);
  });

  test("fills the cores where rounds are full, also with a single ISP", async () => {
    const topology = { type: "isp", routers: 300 };
    const one = { catalog, isps: { A: isp(1e8, { topology, demand: { rate: 1e4, requests: 1e8 } }) } };
    expect([await agentsOn(2, peered(1e6, "20ms")), await agentsOn(3, one)]).toEqual([2, 3]);
  });

  test("leaves each ISP its seat where others take seats, and in a live run", async () => {
    for (const purpose of [{ hasGuests: true }, { isLive: true }, { isOnSlurm: true }])
      expect((await prepare(peered(100, "1ms"), {}, purpose)).plans).toHaveLength(2);
  });
});

test("lookaheads of 6, 10 and 10 ms get a beat of 5 ms, and agents that are apart get cadences of their own", () => {
  const links = [
    [0, 1, 6],
    [1, 2, 10],
    [2, 3, 10],
    [4, 5, 7],
  ].map(([from, to, ms]) => ({ from, to, delayNs: ms * 1e6 }));
  const timings = timingsOf({ links }, { agents: 7, owners: Int32Array.of(0, 1, 2, 3, 4, 5, 6) });
  expect(timings.map(({ cadence }) => [cadence.beatNs / 1e6, cadence.diameter])).toEqual([
    ...Array(4).fill([5, 3]),
    ...Array(2).fill([7, 1]),
    [Number.POSITIVE_INFINITY, 0],
  ]);
});

describe("a busy ISP is split", () => {
  const bench = (name) => join(ROOT, "test/bench", `${name}.yaml`);

  test.each([
    ["dense", 8, 4.5],
    ["internet", 32, 8],
  ])("so that %s on %i agents has %d times the busiest one's events", async (name, agents, least) => {
    expect((await check(bench(name), { agents })).speedUp.byEvents).toBeGreaterThan(least);
  });

  test("and check foresees each agent's events and rounds", async () => {
    const set = {
      "run.duration": "2s",
      "isps.access.demand.rate": 300,
      "isps.carrier.demand.rate": 75,
      "defaults.cache.size": 100,
    };
    const [{ agents: expected }, { run: seen }] = [
      await check(bench("dense"), { agents: 4, set }),
      await run(bench("dense"), { agents: 4, set }),
    ];
    for (const [agent, { events, rounds, neighbours }] of seen.agents.entries()) {
      expect(events / expected[agent].expectedEvents).toSatisfy((ratio) => ratio > 0.75 && ratio < 1.25);
      expect(Math.abs(rounds - expected[agent].expectedRounds)).toBeLessThan(0.3 * rounds + 40);
      expect(neighbours).toBe(expected[agent].neighbours);
    }
    const busiest = Math.max(...seen.agents.map(({ events }) => events));
    expect(seen.criticalPathEvents).toSatisfy((events) => events >= busiest && events < seen.events / 2);
  });

  test("and the command prints the speed to expect", async () => {
    const { stdout } = await cli("check", bench("dense"), "--agents", "8");
    expect(stdout).toMatch(
      /times as fast as one process on this machine, and [\d.]+ times with a machine for each agent.\nThe whole run has [\d.]+ times/,
    );
  });
});

test("seats keep their numbers whichever ISP is busiest", async () => {
  for (const requests of [10, 5000]) {
    const agents = await agentsOf({ A: isp(100), B: isp(requests), C: isp(1000) });
    expect(agents.map(({ isps }) => isps.join())).toEqual(["A", "B", "C"]);
  }
});
