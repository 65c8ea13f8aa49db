import { NS_PER_SECOND } from "../../../../shared/base/units.js";
import { meanSizeBytes } from "../../../../shared/scenario/workload.js";
import type { IspView } from "../../../contracts/isp-view.js";
import { cachesOf } from "./caches.js";
import { type Demand, sum, type Wanted } from "./demand.js";
import { weightOf, wireBitsOf } from "./objects.js";

/** A trace with no more distinct objects than this is counted exactly. */
const LEAST_COUNTERS = 500_000;

/** What the ISP's own consumers will ask for. */
export async function knownDemand(isp: IspView): Promise<Demand> {
  const caches = cachesOf(isp);
  const room = {
    capacity: sum(caches.map((cache) => isp.capacityOf(cache))),
    countsBytes: caches.some((cache) => isp.countsBytes(cache)),
  };
  return isp.hasTrace ? countTrace(isp, room) : fromPopularity(isp, room);
}

/** Of all the ISP's caches together. */
interface Room {
  capacity: number;
  countsBytes: boolean;
}

/** More objects than fit, since large ones may be passed over. */
function worthListing({ capacity }: Room, meanWeight: number): number {
  return Math.ceil((2 * capacity) / meanWeight) + 100;
}

function fromPopularity(isp: IspView, room: Room): Demand {
  const meanBytes = meanSizeBytes(isp.catalog.size);
  const drawn = isp.drawnDemand(worthListing(room, weightOf(isp, meanBytes, room.countsBytes)));
  const { top, requestsPerSecond } = drawn ?? { top: [], requestsPerSecond: new Float64Array(isp.routers.length) };
  const rate = sum(requestsPerSecond);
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
async function countTrace(isp: IspView, room: Room): Promise<Demand> {
  const { objects, seconds } = await frequentObjects(isp, room);
  const listed = new Map<number, Required<Wanted>>(
    objects.map((object) => [object, { object, sizeBytes: 0, rate: 0, byRouter: new Map() }]),
  );
  const requestsPerSecond = new Float64Array(isp.routers.length);
  const bitsPerSecond = new Float64Array(isp.routers.length);
  await isp.readTrace((router, object, sizeBytes) => {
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
async function frequentObjects(isp: IspView, room: Room): Promise<{ objects: number[]; seconds: number }> {
  const counts = new Map<number, number>();
  let entered = 0;
  let enteredWeight = 0;
  let firstNs: number | undefined;
  let lastNs = 0;
  await isp.readTrace((_, object, sizeBytes, timeNs) => {
    firstNs ??= timeNs;
    lastNs = timeNs;
    const count = counts.get(object) ?? 0;
    counts.set(object, count + 1);
    if (count > 0) return;
    entered++;
    enteredWeight += weightOf(isp, sizeBytes, room.countsBytes);
    if (counts.size <= Math.max(LEAST_COUNTERS, 4 * worthListing(room, enteredWeight / entered))) return;
    for (const [other, left] of counts) {
      if (left > 1) counts.set(other, left - 1);
      else counts.delete(other);
    }
  });
  const frequent = [...counts].sort((a, b) => b[1] - a[1]).slice(0, worthListing(room, enteredWeight / entered));
  // A trace of one instant has no rate, so none is taken to be shorter than a second.
  return {
    objects: frequent.map(([object]) => object),
    seconds: Math.max(1, (lastNs - (firstNs ?? 0)) / NS_PER_SECOND),
  };
}
