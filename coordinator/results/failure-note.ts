import { formatCount, formatTime, plural } from "../../shared/base/units.js";
import type { Results, Totals } from "../../shared/results/results.js";
import { type AgentTally, type Drops, dropsAt, type RouterCounts } from "../../shared/results/tally.js";
import type { World } from "../world/world.js";
import { busiestDirection } from "./links.js";
import type { PortReadings } from "./readings.js";
import { sumOf } from "./statistics.js";
import { routerCountsOf, talliesByIsp } from "./sums.js";

const FAILING_SHARE = 0.01;
/** A queue is blamed for late Data if a packet spent this share of the consumer's timeout in it. */
const LONG_WAIT_SHARE = 0.1;

type FailedBy = NonNullable<Totals["failedBy"]>;

/** For each Nack: the counter that shows its place, what happened there, and the remedy. */
const REFUSED: Record<Exclude<keyof FailedBy, "timeout">, [keyof RouterCounts, string, string]> = {
  pitFull: ["pitRefusals", "met a full PIT", "Raise forwarding.pitSize"],
  noRoute: ["failedNoRoute", "had no route", "Check the ISP's transit, links and producers, and the scenario's events"],
  routerDown: ["failedRouterDown", "were made at a router that was down", "Check the scenario's events"],
  duplicate: ["failedDuplicate", "were refused as duplicates", "Raise transfer.tries, or change forwarding.strategy"],
  scheme: ["failedScheme", "were refused by the scheme", "Check the ISP's scheme"],
};

const DROPPED: Record<keyof Drops, [string, string]> = {
  queue: ["full queues dropped", "Raise that link's bandwidth or queue, or transfer.tries"],
  loss: ["lossy links dropped", "Lower that link's loss, or raise transfer.tries"],
  linkDown: ["links that were down dropped", "Shorten forwarding.convergence, or raise transfer.tries"],
  hopLimit: ["the HopLimit stopped", "Raise forwarding.hopLimit"],
};

/** If many requests failed: the main cause, its place, and the key to change. */
export function aboutFailures(
  { totals }: Results,
  world: World,
  tallies: readonly AgentTally[],
  readings: PortReadings,
): string | undefined {
  const { requests, failed } = totals;
  if (failed <= FAILING_SHARE * requests) return undefined;
  const [cause, count] = largest(totals.failedBy!);
  const those = count === failed ? "All" : formatCount(count);
  const opening = `${formatCount(failed)} of ${formatCount(requests)} requests failed. ${those} of them`;
  if (cause === "timeout") return `${opening} timed out: ${whyTimedOut(totals, world, tallies, readings)}.`;
  const [counter, what, remedy] = REFUSED[cause];
  const places = [...countsByPlace(world, tallies)];
  const { place } = places.reduce((worst, each) => (each.counts[counter] > worst.counts[counter] ? each : worst));
  return `${opening} ${what}, most often at ${place}. ${remedy}.`;
}

/** A consumer cannot see why no answer came. So this goes by what was more frequent: a kind of drop, or late Data. */
function whyTimedOut(totals: Totals, world: World, tallies: readonly AgentTally[], readings: PortReadings): string {
  const [cause, drops] = largest(totals.dropsBy!);
  const lateData = sumOf([...countsByPlace(world, tallies)], ({ counts }) => counts.lateData);
  if (drops > 0 && drops >= Math.min(lateData, totals.failedBy!.timeout - totals.drops)) {
    const worst = busiestDirection(world, readings, ({ counts }) => dropsAt(counts)[cause]);
    const hidden = tallies.flatMap(({ privateIsp }) => privateIsp ?? []);
    const inside = hidden.find(({ sums }) => sums.drops[cause] > (worst?.amount ?? 0));
    const place = inside ? `inside ${world.isps[inside.isp]!.plan.name}` : `from ${worst!.from} to ${worst!.to}`;
    return `${DROPPED[cause][0]} ${plural(drops, "packet")}, most often ${place}. ${DROPPED[cause][1]}`;
  }
  const { transfer, forwarding } = world.settings;
  const key = transfer.timeout! < forwarding.lifetime ? "transfer.timeout" : "forwarding.lifetime";
  const late = `no Data came within ${formatTime(transfer.timeout!)}`;
  const worst = busiestDirection(world, readings, ({ port }) => readings.longestWaitNsAt.get(port) ?? 0);
  if (!worst || worst.amount < LONG_WAIT_SHARE * transfer.timeout!)
    return `${late}. Raise ${key} above the longest round trip`;
  return (
    `${late}, as packets waited up to ${formatTime(worst.amount)} in the queue from ${worst.from} to ${worst.to}. ` +
    `Raise that link's bandwidth, or ${key}`
  );
}

/** A private ISP is one place. */
function* countsByPlace(
  world: World,
  tallies: readonly AgentTally[],
): Generator<{ place: string; counts: RouterCounts }> {
  const byIsp = talliesByIsp(world.isps.length, tallies);
  for (const { plan } of world.isps) {
    const hidden = plan.isPrivate && tallies.find(({ privateIsp }) => privateIsp?.isp === plan.index)?.privateIsp;
    if (hidden) yield { place: plan.name, counts: hidden.sums.counts };
    for (const [router, counts] of routerCountsOf(byIsp[plan.index]!).entries())
      yield { place: `${plan.name}/${plan.routerNames[router]}`, counts };
  }
}

function largest<Key extends string>(counts: Record<Key, number>): [Key, number] {
  return (Object.entries(counts) as [Key, number][]).reduce((most, each) => (each[1] > most[1] ? each : most));
}
