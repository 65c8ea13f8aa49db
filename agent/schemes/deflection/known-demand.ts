import { meanSizeBytes } from "../../../shared/scenario/workload.js";
import { NS_PER_SECOND } from "../../../shared/units.js";
import { type Demand, sum, type Wanted } from "./demand.js";
import { wireBitsOf } from "./objects.js";
import type { Region } from "./region.js";

/** A trace with no more distinct objects than this is counted exactly. */
const LEAST_COUNTERS = 500_000;

/** What the region's own consumers will ask for. */
export async function knownDemand(region: Region): Promise<Demand> {
  return region.isp.hasTrace ? countTrace(region) : fromPopularity(region);
}

/** More objects than fit, since large ones may be passed over. */
function worthListing(region: Region, meanWeight: number): number {
  return Math.ceil((2 * region.capacity) / meanWeight) + 100;
}

function fromPopularity(region: Region): Demand {
  const { isp } = region;
  const meanBytes = meanSizeBytes(isp.catalog.size);
  const drawn = isp.drawnDemand(worthListing(region, region.weightOf(meanBytes)));
  const requestsPerSecond = Float64Array.from(isp.routers, (_, router) =>
    drawn && region.routers.has(router) ? drawn.requestsPerSecond[router]! : 0,
  );
  const rate = sum(requestsPerSecond);
  const top = drawn && rate > 0 ? drawn.top : [];
  const unlisted = Math.max(0, 1 - sum(top.map(({ probability }) => probability)));
  const meanBits =
    sum(top.map(({ probability, sizeBytes }) => probability * wireBitsOf(isp, sizeBytes))) +
    unlisted * wireBitsOf(isp, meanBytes);
  return {
    wanted: top.map(({ object, sizeBytes, probability }) => ({ object, sizeBytes, rate: probability * rate })),
    requestsPerSecond,
    bitsPerSecond: requestsPerSecond.map((requests) => requests * meanBits),
  };
}

/** One pass finds the frequent objects, and a second counts just those, by router. */
async function countTrace(region: Region): Promise<Demand> {
  const { isp } = region;
  const { objects, seconds } = await frequentObjects(region);
  const listed = new Map<number, Required<Wanted>>(
    objects.map((object) => [object, { object, sizeBytes: 0, rate: 0, byRouter: new Map() }]),
  );
  const requestsPerSecond = new Float64Array(isp.routers.length);
  const bitsPerSecond = new Float64Array(isp.routers.length);
  await isp.readTrace((router, object, sizeBytes) => {
    if (!region.routers.has(router)) return;
    requestsPerSecond[router]! += 1 / seconds;
    bitsPerSecond[router]! += wireBitsOf(isp, sizeBytes) / seconds;
    const wanted = listed.get(object);
    if (!wanted) return;
    wanted.sizeBytes = Math.max(wanted.sizeBytes, sizeBytes);
    wanted.rate += 1 / seconds;
    wanted.byRouter.set(router, (wanted.byRouter.get(router) ?? 0) + 1 / seconds);
  });
  return { wanted: [...listed.values()].sort((a, b) => b.rate - a.rate), requestsPerSecond, bitsPerSecond };
}

/** Misra and Gries's summary: when the counters run out, each loses one. */
async function frequentObjects(region: Region): Promise<{ objects: number[]; seconds: number }> {
  const counts = new Map<number, number>();
  let entered = 0;
  let enteredWeight = 0;
  let lastNs = 0;
  await region.isp.readTrace((router, object, sizeBytes, timeNs) => {
    lastNs = timeNs;
    if (!region.routers.has(router)) return;
    const count = counts.get(object) ?? 0;
    counts.set(object, count + 1);
    if (count > 0) return;
    entered++;
    enteredWeight += region.weightOf(sizeBytes);
    if (counts.size <= Math.max(LEAST_COUNTERS, 4 * worthListing(region, enteredWeight / entered))) return;
    for (const [other, left] of counts) {
      if (left > 1) counts.set(other, left - 1);
      else counts.delete(other);
    }
  });
  const frequent = [...counts].sort((a, b) => b[1] - a[1]).slice(0, worthListing(region, enteredWeight / entered));
  // A trace of one instant has no rate, so none is taken to be shorter than a second.
  return { objects: frequent.map(([object]) => object), seconds: Math.max(1, lastNs / NS_PER_SECOND) };
}
