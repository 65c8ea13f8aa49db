import { isUncacheable } from "../../shared/plan/names.js";
import type { Settings } from "../../shared/plan/plan.js";
import { TRACE_OBJECT, TRACE_SIZE_BYTES, TRACE_STRIDE, TRACE_TIME_NS } from "../../shared/plan/trace-block.js";
import type { TraceDemandPlan } from "../../shared/scenario/workload.js";
import { groupsOf, type SyntheticDemandPlan } from "../../shared/scenario/workload.js";
import type { Isp } from "../ndn/routers/isp.js";
import { NameCounts } from "../tables/name-counts.js";
import { NameTable } from "../tables/name-table.js";
import { ObjectSizes } from "./object-sizes.js";
import { Ranking } from "./ranking.js";

export interface SizedObject {
  object: number;
  sizeBytes: number;
}

/**
 * For each router, the objects from the most popular down. It goes by the groups that have consumers there, or else by
 * all of the ISP's, or by its whole trace, or without any demand by the catalogue. An object may come more than once.
 */
export async function popularObjects(
  { plan: { demand }, surroundings: { settings } }: Isp,
  readBlock: (block: number) => Promise<Float64Array>,
): Promise<(router: number) => Iterable<SizedObject>> {
  const sizes = new ObjectSizes(settings);
  if (demand?.kind === "trace") return countTrace(demand, readBlock, settings, sizes);
  const groups = groupsOf(demand).flatMap((group) => {
    const ranking = Ranking.of(group, settings);
    return ranking ? { ranking, rates: ratesOf(group) } : [];
  });
  const ofAll = groups.map(({ ranking, rates }) => ({ ranking, rate: [...rates.values()].reduce((a, b) => a + b) }));
  if (groups.length === 0) ofAll.push({ ranking: Ranking.of({ popularity: { type: "uniform" } }, settings)!, rate: 1 });
  return function* (router) {
    const own = groups.flatMap(({ ranking, rates }) =>
      rates.has(router) ? { ranking, rate: rates.get(router)! } : [],
    );
    for (const object of merged(own.length > 0 ? own : ofAll)) yield { object, sizeBytes: sizes.bytesOf(object) };
  };
}

/** Its requests per second at each of its routers. */
function ratesOf({ routers, consumers, rate }: SyntheticDemandPlan): Map<number, number> {
  return new Map(Array.from(routers, (router, place) => [router, consumers[place]! * rate]));
}

/** Each next object is the one that any one group asks for most often. */
function* merged(groups: { ranking: Ranking; rate: number }[]): Iterable<number> {
  const heads = groups.map(({ ranking, rate }) => ({
    ranking,
    rate,
    rank: 1,
    asked: rate * ranking.law.probability(1),
  }));
  while (heads.length > 0) {
    const head = heads.reduce((best, each) => (each.asked > best.asked ? each : best));
    yield head.ranking.objectAt(head.rank);
    if (++head.rank > head.ranking.objects) heads.splice(heads.indexOf(head), 1);
    else head.asked = head.rate * head.ranking.law.probability(head.rank);
  }
}

/** By their requests within the run. Of two with as many, the one that was asked for first comes first. */
async function countTrace(
  { blocks, sizeOf: sizeMeaning }: TraceDemandPlan,
  readBlock: (block: number) => Promise<Float64Array>,
  { durationNs }: Settings,
  sizes: ObjectSizes,
): Promise<() => Iterable<SizedObject>> {
  const counts = new NameCounts();
  const [objects, sizesBytes]: [number[], number[]] = [[], []];
  /** In an HTTP log, only a copy of the largest size answers all requests. */
  const places = sizeMeaning === "object" ? undefined : new NameTable();
  for (let place = 0; place < blocks; place++) {
    const block = await readBlock(place);
    if (block[TRACE_TIME_NS]! >= durationNs) break;
    for (let at = 0; at < block.length && block[at + TRACE_TIME_NS]! < durationNs; at += TRACE_STRIDE) {
      const object = block[at + TRACE_OBJECT]!;
      const sizeBytes = block[at + TRACE_SIZE_BYTES]!;
      if (isUncacheable(object)) continue;
      if (counts.increment(object) === 1) {
        places?.add(object);
        objects.push(object);
        sizesBytes.push(sizeBytes);
      } else if (places) sizesBytes[places.find(object)] = Math.max(sizesBytes[places.find(object)]!, sizeBytes);
    }
  }
  const requests = Float64Array.from(objects, (object) => counts.countOf(object));
  const order = Int32Array.from(objects.keys()).sort((a, b) => requests[b]! - requests[a]! || a - b);
  return function* () {
    for (const place of order) {
      const [object, sizeBytes] = [objects[place]!, sizesBytes[place]!];
      yield { object, sizeBytes: sizeBytes < 0 ? sizes.bytesOf(object) : sizeBytes };
    }
  };
}
