import { setImmediate } from "node:timers/promises";
import { Simulation } from "../../agent/simulation.js";
import { Inbox } from "../../agent/sync/inbox.js";
import { runRounds } from "../../agent/sync/rounds.js";
import { prepare } from "../../api/running/prepare.js";
import { mergeResults } from "../../coordinator/results/merge.js";
import { commonStop } from "../../coordinator/run/attempt.js";
import { agentPlans } from "../../coordinator/run/partition/agent-plans.js";
import { clustersOf } from "../../coordinator/run/partition/clusters.js";
import { estimateTraffic } from "../../coordinator/run/partition/traffic.js";
import { closeWorld } from "../../coordinator/world/world.js";
import { run } from "../../dist/index.js";
import { Deferred } from "../../shared/base/deferred.js";
import { randomStream } from "../../shared/maths/random.js";
import { neighboursOf } from "../../shared/plan/agent-plan.js";
import { withEndOfTimers } from "../../shared/plan/end-of-timers.js";

/** The results of an embedded run of the built program, which is several times as fast as the source under test. */
export async function simulate(scenario, options = {}) {
  return (await run(scenario, { agents: 0, ...options })).results;
}

/** One ISP, A: a chain of routers 10 ms apart, with 50 ms of transit at the last. */
export function line(routers, isp, rest = {}) {
  const topology = { type: "line", routers, delay: "10ms" };
  return { isps: { A: { topology, transit: [{ at: `r${routers}`, delay: "50ms" }], ...isp } }, ...rest };
}

/**
 * Runs several agents in this process, over a transport that holds each batch back for a random while, so that
 * batches of different agents overtake each other. `tamper` may change what was prepared before the agents start.
 */
export async function simulateOnAgents(
  scenario,
  agents,
  { seed = 1, tamper = (_) => {}, keepRows = (..._) => {}, onObject = undefined, ...options } = {},
) {
  const prepared = await prepare(scenario, { agents, ...options }, { onObject });
  tamper(prepared);
  const { world, plans, registry } = prepared;
  const random = randomStream(seed, "transport");
  const dawdle = async () => {
    for (let turns = Math.floor(12 * random() ** 3); turns > 0; turns--) await null;
    if (random() < 0.02) await setImmediate();
  };
  const lastSent = new Map();
  const inboxes = plans.map((plan) => new Inbox(neighboursOf(plan)));
  // A few stops at odd times, which must make no difference.
  const grantAt = withEndOfTimers(world.settings.durationNs, async ({ atNs }) => ({
    untilNs: atNs < 3e8 ? 2 * atNs + 7e6 * (1 + (seed % 9)) : Number.POSITIVE_INFINITY,
  }));
  let [stops, granted] = [[], new Deferred()];
  const stop = (own) => {
    const { promise } = granted;
    if (stops.push(own) === plans.length) {
      granted.resolve(grantAt(commonStop(stops, own.atNs)));
      [stops, granted] = [[], new Deferred()];
    }
    return promise;
  };
  try {
    const tallies = await Promise.all(
      plans.map((plan) =>
        runRounds(new Simulation(plan, registry), {
          send(to, batch) {
            const copy = structuredClone({ ...batch, packets: batch.packets.slice() });
            const way = `${plan.agent} ${to}`;
            const arrival = Promise.all([lastSent.get(way), dawdle()]);
            lastSent.set(
              way,
              arrival.then(() => inboxes[to].deliver(plan.agent, copy)),
            );
          },
          receive: (from) => inboxes[plan.agent].receive(from),
          fetchTraceBlock: (isp, block) => dawdle().then(() => world.isps[isp].trace.readBlock(block)),
          stop,
          keepRows: async (batch) => keepRows(plan.agent, batch),
          breathe: dawdle,
        }),
      ),
    );
    const crossings = tallies.reduce((sum, tally) => sum + tally.packetsSent, 0);
    return { results: mergeResults(world, tallies), crossings, tallies };
  } finally {
    closeWorld(world);
  }
}

/** Deals the routers to agents at random, with no regard for speed: only links without delay stay whole. */
export function scatter(agents, seed) {
  return (prepared) => {
    const random = randomStream(seed, "scatter");
    const traffic = estimateTraffic(prepared.world, prepared.registry);
    const clusters = clustersOf(traffic, 0, false);
    const agentOf = clusters.events.map(() => Math.floor(random() * agents));
    prepared.plans = agentPlans(prepared.world, traffic, { agents, owners: clusters.of.map((each) => agentOf[each]) });
  };
}
