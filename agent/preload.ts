import { firstNameOf } from "../shared/plan/names.js";
import type { Preload } from "../shared/plan/plan.js";
import { Packet } from "./engine/packet.js";
import type { ContentStore } from "./ndn/content-store.js";
import type { Isp } from "./ndn/isp.js";
import type { Router } from "./ndn/router.js";
import type { ReadTrace } from "./schemes.js";
import { NameCounts } from "./tables/name-counts.js";
import { ObjectSizes } from "./workload/object-sizes.js";
import { popularObjects, type SizedObject } from "./workload/popular-objects.js";

/** A store that counts bytes passes over an object that is too large for what is left, but not for ever. */
const MOST_PASSED_OVER = 1000;

/** Puts objects into the routers' stores. No packet is sent, and no insert is counted. */
export async function preload(
  isp: Isp,
  routers: readonly Router[],
  preloads: readonly Preload[],
  read: ReadTrace,
): Promise<void> {
  // A restored simulation is started again, and must then find nothing left to load.
  if (isp.plan.preloads) isp.plan = { ...isp.plan, preloads: undefined };
  const { settings } = isp.surroundings;
  const { chunk = Number.POSITIVE_INFINITY } = settings.catalog;
  const sizes = new ObjectSizes(settings);
  const wantsPopular = preloads.some(({ objects }) => objects === "popular");
  const popularAt = wantsPopular ? await popularObjects(isp, (block) => read(isp.plan.index, block)) : undefined;
  const chosen = new Map<number, Preload["objects"][]>();
  for (const { routers: places, objects } of preloads)
    for (const place of places) chosen.set(place, [...(chosen.get(place) ?? []), objects]);

  function* listed(objects: Preload["objects"], router: number): Iterable<SizedObject> {
    if (objects === "popular") yield* popularAt!(router);
    else
      for (let object = objects.from; object <= objects.to; object++)
        yield { object, sizeBytes: sizes.bytesOf(object) };
  }

  const data = new Packet();
  for (const { index, store } of routers) {
    if (!store) continue;
    const lists = (chosen.get(index) ?? []).map((objects) => listed(objects, index));
    // The first goes in last, so that it is the last to be evicted.
    const objects = thoseThatFit(lists, store, chunk).reverse();
    const forEachPacket = (visit: (data: Packet) => void): void => {
      for (const { object, sizeBytes } of objects) {
        for (let place = 0, left = sizeBytes; place === 0 || left > 0; place++, left -= chunk) {
          data.name = firstNameOf(object, settings.stride) + place;
          data.sizeBytes = Math.min(chunk, left);
          visit(data);
        }
      }
    };
    if (store.used > 0) makeRoom(store, forEachPacket);
    forEachPacket((packet) => store.insert(packet, false));
  }
}

/** Were the policy to evict as they come, it might give up the first of them for the last. */
function makeRoom(store: ContentStore, forEachPacket: (visit: (data: Packet) => void) => void): void {
  const { capacity, countsBytes } = store;
  for (;;) {
    let lacking = 0;
    forEachPacket(({ name, sizeBytes }) => {
      if (!store.has(name)) lacking += countsBytes ? Math.max(1, sizeBytes) : 1;
    });
    if (store.used + lacking <= capacity) return;
    // Its victims may be some of the very packets, which then lack too.
    store.resize(capacity - lacking);
    store.resize(capacity);
  }
}

/** Whole objects, in the order of the lists. */
function thoseThatFit(lists: Iterable<SizedObject>[], store: ContentStore, chunkBytes: number): SizedObject[] {
  const taken: SizedObject[] = [];
  const seen = new NameCounts();
  let room = store.capacity;
  for (const list of lists) {
    let passedOver = 0;
    for (const { object, sizeBytes } of list) {
      if (room === 0 || passedOver === MOST_PASSED_OVER) break;
      if (seen.increment(object) > 1) continue;
      const weight = Math.max(1, store.countsBytes ? sizeBytes : Math.ceil(sizeBytes / chunkBytes));
      if (weight > room) passedOver++;
      else {
        taken.push({ object, sizeBytes });
        room -= weight;
      }
    }
  }
  return taken;
}
