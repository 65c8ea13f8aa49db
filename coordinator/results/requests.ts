// The figures of some consumers' requests, be they those of an ISP or of a group.

import { RunError } from "../../shared/base/errors.js";
import { NS_PER_MS } from "../../shared/base/units.js";
import type { Distributions } from "../../shared/results/results.js";
import type { GroupCounts } from "../../shared/results/tally.js";
import { percentileMs } from "./distributions.js";
import { ratio } from "./statistics.js";

export function outcomesOf(counts: GroupCounts) {
  const { requests, cacheHits, aggregated, replicaHits, originFetches, failed } = counts;
  const answered = cacheHits + aggregated + replicaHits + originFetches;
  if (answered + failed !== requests) {
    throw new RunError(`${requests} requests were issued, but ${answered + failed} ended. This is a bug in Cachefed.`);
  }
  return {
    requests,
    cacheHits,
    aggregated,
    replicaHits,
    originFetches,
    failed,
    hitRatio: ratio(cacheHits, requests),
    meanDelayMs: ratio(counts.delayNs, answered * NS_PER_MS),
    meanHops: ratio(counts.milliHops, answered * 1000),
  };
}

export function deliveriesOf(counts: GroupCounts, distributions: Distributions | undefined, hasChunks: boolean) {
  return {
    deliveredBytes: counts.deliveredBytes,
    byteHitRatio: ratio(counts.cacheHitBytes, counts.deliveredBytes),
    serverLoad: ratio(counts.originFetches + counts.retryHits, counts.requests),
    originBytes: counts.originBytes,
    ...(distributions && {
      delayP50Ms: percentileMs(distributions.delays, 50),
      delayP95Ms: percentileMs(distributions.delays, 95),
      delayP99Ms: percentileMs(distributions.delays, 99),
    }),
    retransmissions: counts.retransmissions,
    ...(hasChunks && downloadsOf(counts, distributions)),
  };
}

function downloadsOf(counts: GroupCounts, distributions: Distributions | undefined) {
  const { downloads, downloadsCompleted, downloadsFailed } = counts;
  return {
    downloads,
    downloadsCompleted,
    downloadsFailed,
    meanDownloadMs: ratio(counts.downloadNs, downloadsCompleted * NS_PER_MS),
    ...(distributions && {
      downloadP50Ms: percentileMs(distributions.downloads, 50),
      downloadP95Ms: percentileMs(distributions.downloads, 95),
    }),
  };
}
