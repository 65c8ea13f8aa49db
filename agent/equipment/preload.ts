import { firstNameOf } from "../../shared/plan/names.js";
import type { Preload } from "../../shared/plan/plan.js";
import type { Named } from "../contracts/placement.js";
import type { Homes } from "../contracts/scheme.js";
import { Packet } from "../engine/packet.js";
import type { Isp } from "../ndn/routers/isp.js";
import type { Router } from "../ndn/routers/router.js";
import type { ContentStore } from "../ndn/tables/content-store.js";
import { NameCounts } from "../tables/name-counts.js";
import { NONE } from "../tables/record-pool.js";
import { ObjectSizes } from "../workload/object-sizes.js";
import { popularObjects } from "../workload/popular-objects.js";
import type { ReadTraceBlock } from "./isp-for-scheme.js";

/** A store that counts bytes passes over an object that is too large for what is left, but not for ever. */
const MOST_PASSED_OVER = 1000;
/** A home that still has room after so many times the ISP's capacity, and so many packets, is the home of hardly any name. */
const MOST_DEALT = { capacities: 8, packets: 1000 };

/** An object, or one chunk of it, by the name of its first packet. */
type Content = Pick<Named, "name" | "sizeBytes">;

function* packetsOf({ name: object, sizeBytes }: Content, chunkBytes: number): Iterable<Named> {
  for (let chunk = 0, left = sizeBytes; chunk === 0 || left > 0; chunk++, left -= chunkBytes)
    yield { name: object + chunk, object, chunk, sizeBytes: Math.min(chunkBytes, left) };
}

/** What one store is to get, the most wanted first. */
export class Share {
  private readonly taken: Content[] = [];
  private room: number;
  private passedOver = 0;
  private readonly seen = new NameCounts();

  constructor(
    private readonly store: ContentStore,
    private readonly chunkBytes: number,
  ) {
    this.room = store.capacity;
  }

  /** Whether it may take more of the present list. */
  get isOpen(): boolean {
    return this.room > 0 && this.passedOver < MOST_PASSED_OVER;
  }

  startList(): void {
    this.passedOver = 0;
  }

  offer({ name, sizeBytes }: Content): void {
    if (this.seen.increment(name) > 1) return;
    const weight = Math.max(1, this.store.countsBytes ? sizeBytes : Math.ceil(sizeBytes / this.chunkBytes));
    if (weight > this.room) this.passedOver++;
    else {
      this.taken.push({ name, sizeBytes });
      this.room -= weight;
    }
  }

  fillStore(): void {
    // The first goes in last, so that it is the last to be evicted.
    this.taken.reverse();
    if (this.store.used > 0) this.makeRoom();
    const data = new Packet();
    for (const packet of this.packets()) {
      data.name = packet.name;
      data.sizeBytes = packet.sizeBytes;
      this.store.insert(data, false);
    }
  }

  private *packets(): Iterable<Named> {
    for (const content of this.taken) yield* packetsOf(content, this.chunkBytes);
  }

  /** Were the policy to evict as they come, it might give up the first of them for the last. */
  private makeRoom(): void {
    const { store } = this;
    const { capacity, countsBytes } = store;
    for (;;) {
      let lacking = 0;
      for (const { name, sizeBytes } of this.packets())
        if (!store.has(name)) lacking += countsBytes ? Math.max(1, sizeBytes) : 1;
      if (store.used + lacking <= capacity) return;
      // Its victims may be some of the very packets, which then lack too.
      store.resize(capacity - lacking);
      store.resize(capacity);
    }
  }
}

/**
 * Puts objects into the routers' stores. No packet is sent, and no insert is counted. Under a scheme with `homes`, each
 * store gets the packets whose home it is.
 */
export async function preload(
  isp: Isp,
  routers: readonly Router[],
  preloads: readonly Preload[],
  readBlock: ReadTraceBlock,
  homes: Homes | undefined,
): Promise<void> {
  // A restored simulation is started again, and must then find nothing left to load.
  if (isp.plan.preloads) isp.plan = { ...isp.plan, preloads: undefined };
  isp.wasPreloaded = true;
  const { settings } = isp.surroundings;
  const { chunk: chunkBytes = Number.POSITIVE_INFINITY } = settings.catalog;
  const sizes = new ObjectSizes(settings);
  const wantsPopular = preloads.some(({ objects }) => objects === "popular");
  const popularAt = wantsPopular ? await popularObjects(isp, readBlock) : undefined;

  /** Without a router, the popular objects are those of the whole ISP. */
  function* listed(objects: Preload["objects"], router: number): Iterable<Content> {
    const { stride } = settings;
    if (objects === "popular")
      for (const { object, sizeBytes } of popularAt!(router)) yield { name: firstNameOf(object, stride), sizeBytes };
    else
      for (let object = objects.from; object <= objects.to; object++)
        yield { name: firstNameOf(object, stride), sizeBytes: sizes.bytesOf(object) };
  }

  function* packetsIn(objects: Preload["objects"]): Iterable<Named> {
    for (const content of listed(objects, NONE)) yield* packetsOf(content, chunkBytes);
  }

  const choices = preloads.map(({ routers: places, objects }) => ({ places: new Set(places), objects }));
  const caching = routers.filter(({ store }) => store !== undefined);
  if (homes) {
    const shares = caching.map(({ index, store }) => [index, new Share(store!, chunkBytes)] as const);
    for (const { places, objects } of choices)
      dealToHomes(packetsIn(objects), new Map(shares.filter(([index]) => places.has(index))), homes, isp);
    for (const [, share] of shares) share.fillStore();
    return;
  }
  for (const { index, store } of caching) {
    const share = new Share(store!, chunkBytes);
    for (const { objects } of choices.filter(({ places }) => places.has(index))) {
      share.startList();
      for (const content of listed(objects, index)) {
        if (!share.isOpen) break;
        share.offer(content);
      }
    }
    share.fillStore();
  }
}

/** Where it ends depends on the ISP and not on the shares, so a store gets the same whichever others this agent runs. */
function dealToHomes(list: Iterable<Named>, open: Map<number, Share>, homeOf: Homes, { plan: { caches } }: Isp): void {
  const left = { packets: MOST_DEALT.packets, bytes: 0 };
  for (const [router, size] of caches.sizes.entries())
    if (size > 0) left[caches.policies[caches.policyOf[router]!]!.unit] += MOST_DEALT.capacities * size;
  for (const share of open.values()) share.startList();
  for (const packet of list) {
    if (open.size === 0 || (left.packets <= 0 && left.bytes <= 0)) return;
    left.packets--;
    left.bytes -= Math.max(1, packet.sizeBytes);
    const home = homeOf(packet);
    const share = open.get(home);
    share?.offer(packet);
    if (share && !share.isOpen) open.delete(home);
  }
}
