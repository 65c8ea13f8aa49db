// Both curves rest on Che's approximation: an LRU cache holds what was asked for within some time, and misses the rest.

import { isUncacheable } from "../../../shared/plan/names.js";
import type { Settings } from "../../../shared/plan/plan.js";
import { TRACE_OBJECT, TRACE_SIZE_BYTES, TRACE_STRIDE, TRACE_TIME_NS } from "../../../shared/plan/trace-block.js";
import type { Popularity } from "../../../shared/scenario/popularity.js";
import { groupsOf, meanSizeBytes } from "../../../shared/scenario/workload.js";
import type { SpooledTrace } from "../../input/trace/spooled-trace.js";
import { sumOf } from "../../results/statistics.js";
import type { WorldIsp } from "../../world/world.js";

/** The share of the bytes that one LRU cache of each size misses, by growing size. */
export type MissCurve = { bytes: number; missShare: number }[];

const STEPS_IN_OCTAVE = 8;
/** Beyond this a trace is sampled by object, which keeps the memory level. */
const MOST_REQUESTS_FOLLOWED = 2e6;

/** For an ISP's own demand up to a time. There is none for shot noise, or without demand. */
export function missCurveOf({ plan: { demand }, trace }: WorldIsp, { catalog }: Settings, untilNs: number): MissCurve {
  const usualBytes = meanSizeBytes(catalog.size);
  if (trace) return ofTrace(trace, usualBytes, untilNs);
  // Groups are taken to want different objects, which errs towards a larger cache.
  const bands = groupsOf(demand).map(({ popularity, objects, rate, consumers }) => {
    const weightOf = weigher(popularity);
    const count = objects ? objects.to - objects.from + 1 : catalog.objects!;
    return { bands: weightOf ? bandsOf(count, weightOf) : [], rate: rate * sumOf([...consumers], Number) };
  });
  if (bands.length === 0 || bands.some((each) => each.bands.length === 0)) return [];
  if (bands.length === 1) return ofBands(bands[0]!.bands, usualBytes);
  const mixed = bands.flatMap((each) => {
    const whole = sumOf(each.bands, ({ count, weight }) => count * weight);
    return each.bands.map(({ count, weight }) => ({ count, weight: (each.rate * weight) / whole }));
  });
  return ofBands(mixed, usualBytes);
}

function weigher(popularity: Popularity): ((rank: number) => number) | undefined {
  if (popularity.type === "shot-noise") return undefined;
  if (popularity.type === "uniform") return () => 1;
  if (popularity.type === "weibull") {
    const beyond = (rank: number): number => Math.exp(-((rank / popularity.scale) ** popularity.shape));
    return (rank) => beyond(rank - 1) - beyond(rank);
  }
  return (rank) => (rank + ("q" in popularity ? popularity.q : 0)) ** -popularity.alpha;
}

/** So many objects, each of which is asked for in proportion to the weight. */
interface Band {
  count: number;
  weight: number;
}

/** Ranks that are within 2% of each other are taken together. */
function bandsOf(objects: number, weightOf: (rank: number) => number): Band[] {
  const bands: Band[] = [];
  for (let first = 1; first <= objects; first += bands.at(-1)!.count) {
    const count = Math.min(Math.ceil(first / 50), objects - first + 1);
    bands.push({ count, weight: weightOf(first + (count - 1) / 2) });
  }
  return bands;
}

function ofBands(bands: Band[], sizeBytes: number): MissCurve {
  const whole = sumOf(bands, ({ count, weight }) => count * weight);
  return Array.from({ length: 50 * STEPS_IN_OCTAVE }, (_, step) => {
    const time = 2 ** (step / STEPS_IN_OCTAVE) / whole;
    return {
      bytes: sizeBytes * sumOf(bands, ({ count, weight }) => -count * Math.expm1(-weight * time)),
      missShare: sumOf(bands, ({ count, weight }) => count * weight * Math.exp(-weight * time)) / whole,
    };
  });
}

/** Time is counted in requests. A request hits if the gap before it is short, and keeps its object for the gap after it. */
function ofTrace(trace: SpooledTrace, usualBytes: number, untilNs: number): MissCurve {
  const oneIn = Math.ceil(trace.requests / MOST_REQUESTS_FOLLOWED);
  const bins = Array.from({ length: 31 * STEPS_IN_OCTAVE }, () => ({ hitBytes: 0, keptBytes: 0, keptByteTime: 0 }));
  const binOf = (gap: number): (typeof bins)[number] => bins[Math.ceil(STEPS_IN_OCTAVE * Math.log2(gap))]!;
  const lastUses = new Map<number, { serial: number; sizeBytes: number }>();
  let [serial, allBytes] = [0, 0];
  const keep = (last: { serial: number; sizeBytes: number }): void => {
    binOf(serial - last.serial).keptBytes += last.sizeBytes;
    binOf(serial - last.serial).keptByteTime += last.sizeBytes * (serial - last.serial);
  };
  for (let index = 0; index < trace.blocks; index++) {
    const block = trace.readBlock(index);
    if (block[TRACE_TIME_NS]! >= untilNs) break;
    for (let at = 0; at < block.length && block[at + TRACE_TIME_NS]! < untilNs; at += TRACE_STRIDE, serial++) {
      const object = block[at + TRACE_OBJECT]!;
      if (object % oneIn !== 0) continue;
      const sizeBytes = block[at + TRACE_SIZE_BYTES]! < 0 ? usualBytes : block[at + TRACE_SIZE_BYTES]!;
      allBytes += sizeBytes;
      if (isUncacheable(object)) continue;
      const last = lastUses.get(object);
      lastUses.set(object, { serial, sizeBytes });
      if (!last) continue;
      keep(last);
      binOf(serial - last.serial).hitBytes += sizeBytes;
    }
  }
  if (allBytes === 0) return [];
  for (const last of lastUses.values()) keep(last);
  let [hitBytes, byteTime, longerBytes] = [0, 0, sumOf(bins, ({ keptBytes }) => keptBytes)];
  return bins.map((bin, step) => {
    hitBytes += bin.hitBytes;
    byteTime += bin.keptByteTime;
    longerBytes -= bin.keptBytes;
    const bytes = (oneIn * (byteTime + longerBytes * 2 ** (step / STEPS_IN_OCTAVE))) / serial;
    return { bytes, missShare: 1 - hitBytes / allBytes };
  });
}
