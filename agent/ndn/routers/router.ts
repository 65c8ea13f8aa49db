import { mix32, Stream } from "../../../shared/maths/random.js";
import type { CachePolicy } from "../../../shared/plan/plan.js";
import { type ControlCounts, RouterCounts } from "../../../shared/results/tally.js";
import type { Named, Placement, RouterView } from "../../contracts/placement.js";
import type { Scheme } from "../../contracts/scheme.js";
import type { Strategy } from "../../contracts/strategy.js";
import type { EventQueue } from "../../engine/event-queue.js";
import type { Packet } from "../../engine/packet.js";
import { NONE } from "../../tables/record-pool.js";
import type { ContentStore } from "../tables/content-store.js";
import type { Face as AnyFace } from "./face.js";
import type { Isp } from "./isp.js";
import type { NextHops } from "./next-hops.js";
import type { OutRecords } from "./out-records.js";

export type Face = AnyFace<Router>;

/** All that a router needs of the control plane. */
export interface Suggestions {
  suggest(from: Router, data: Named): void;
}

/** The state of one router. The forwarder is what acts on it. */
export class Router implements RouterView {
  // What every packet needs comes first, to share cache lines.
  readonly counts = new RouterCounts();
  /** Absent where the router has no room for a cache. */
  store: ContentStore | undefined = undefined;
  /** Absent where its ISP has no caches. */
  placement: Placement | undefined = undefined;
  scheme: Scheme | undefined = undefined;
  strategy: Strategy | undefined = undefined;
  /** Absent where its strategy needs none. */
  outRecords: OutRecords | undefined = undefined;
  pitEntries = 0;
  isDown = false;
  private nonce = 0;
  /** The face of its consumers and producers. */
  applicationFace = NONE;
  hasConsumers = false;
  /** What its store and placement policy were made from. */
  cachePolicy: CachePolicy | undefined = undefined;
  /** The control messages that it sent, by kind, and its scheme's counters. */
  control: Map<string, ControlCounts> | undefined = undefined;
  counters: Map<string, number> | undefined = undefined;
  nextHops: NextHops | undefined = undefined;
  private stream: Stream | undefined = undefined;

  /** `id` counts the agent's routers, and `index` those of the ISP. */
  constructor(
    readonly id: number,
    readonly isp: Isp,
    readonly index: number,
    private readonly suggestions: Suggestions,
  ) {
    this.nonce = mix32(mix32(isp.plan.index) + index);
  }

  get name(): string {
    return `${this.isp.plan.name}/${this.isp.plan.routerNames[this.index]}`;
  }

  get nowNs(): number {
    return this.isp.surroundings.clock.nowNs;
  }

  /** Whether the warm-up is over. */
  get isMeasuring(): boolean {
    return this.nowNs >= this.isp.surroundings.settings.warmupNs;
  }

  get capacity(): number {
    return this.store?.capacity ?? 0;
  }

  get capacityInPackets(): number {
    if (!this.store?.countsBytes) return this.capacity;
    return Math.ceil(this.capacity / this.isp.meanPacketBytes);
  }

  get degree(): number {
    return this.isp.graph.degree(this.index);
  }

  get betweenness(): number {
    return this.isp.betweennessOf(this.index);
  }

  random(): number {
    this.stream ??= new Stream(this.isp.surroundings.settings.seed, "policy", this.name);
    return this.stream.next();
  }

  /** Repeats only after 2^32 Interests, and meets another router's only by chance. */
  nextNonce(): number {
    this.nonce = (this.nonce + 0x9e3779b9) | 0;
    return this.nonce;
  }

  has(name: number): boolean {
    return this.store?.has(name) ?? false;
  }

  suggest(data: Named): void {
    this.suggestions.suggest(this, data);
  }
}

/** Makes the packet an event at a router itself, on its application face. */
export function scheduleAt(face: Face, event: Packet, delayNs: number, queue: EventQueue): void {
  event.timeNs = face.router.nowNs + delayNs;
  event.face = face.id;
  event.sequence = face.nextSequence();
  queue.push(event);
}
