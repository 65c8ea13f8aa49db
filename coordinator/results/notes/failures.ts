import { formatCount, formatTime, plural } from "../../../shared/base/units.js";
import { formatShare } from "../../../shared/figures/quantities.js";
import type { Totals } from "../../../shared/results/results.js";
import { type Drops, dropsAt, type RouterCounts } from "../../../shared/results/tally.js";
import { busiestDirection } from "../links.js";
import type { PortReadings } from "../readings.js";
import { sumOf } from "../statistics.js";
import type { FinishedRun } from "./subject.js";
import { countsByPlace } from "./subject.js";

const FAILING_SHARE = 0.01;
/** Less does not show in a hit ratio as it is printed. */
const LIFTING_SHARE = 0.0005;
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
export function aboutFailures(run: FinishedRun, readings: PortReadings): string | undefined {
  const { totals } = run.results;
  const { requests, failed } = totals;
  if (failed <= FAILING_SHARE * requests) return undefined;
  const [cause, count] = largest(totals.failedBy!);
  const those = count === failed ? "All" : formatCount(count);
  const opening = `${formatCount(failed)} of ${formatCount(requests)} requests failed. ${those} of them`;
  if (cause === "timeout") return `${opening} timed out: ${whyTimedOut(run, readings)}.`;
  const [counter, what, remedy] = REFUSED[cause];
  const places = countsByPlace(run);
  const { place, counts } = places.reduce((worst, each) =>
    each.counts[counter] > worst.counts[counter] ? each : worst,
  );
  return `${opening} ${what}, ${counts[counter] > 0 ? `most often at ${place}` : "in another ISP"}. ${remedy}.`;
}

export function aboutRetryHits({ results: { totals } }: FinishedRun): string | undefined {
  const { requests, cacheHits, hitRatio, retryHits = 0 } = totals;
  if (retryHits <= LIFTING_SHARE * requests) return undefined;
  return (
    `${formatCount(retryHits)} of ${plural(cacheHits, "hit")} were retransmissions that found their own lost Data in a cache, after the origin had sent it. ` +
    `Without them the hit ratio is ${formatShare((cacheHits - retryHits) / requests)}, not ${formatShare(hitRatio)}.`
  );
}

/** A consumer cannot see why no answer came. So this goes by what was more frequent: a kind of drop, or late Data. */
function whyTimedOut(run: FinishedRun, readings: PortReadings): string {
  const { world, tallies, results, isPart } = run;
  const { totals } = results;
  const [cause, drops] = largest(totals.dropsBy!);
  const lateData = sumOf(countsByPlace(run), ({ counts }) => counts.lateData);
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
    return isPart
      ? `${late}. The cause may lie in another ISP, of which the coordinator's notes tell, or ${key} is below the longest round trip`
      : `${late}. Raise ${key} above the longest round trip`;
  return (
    `${late}, as packets waited up to ${formatTime(worst.amount)} in the queue from ${worst.from} to ${worst.to}. ` +
    `Raise that link's bandwidth, or ${key}`
  );
}

function largest<Key extends string>(counts: Record<Key, number>): [Key, number] {
  return (Object.entries(counts) as [Key, number][]).reduce((most, each) => (each[1] > most[1] ? each : most));
}
