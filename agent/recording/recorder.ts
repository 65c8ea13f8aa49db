import { countAtMost } from "../../shared/maths/bisect.js";
import type { Recording, RecordKind } from "../../shared/plan/recording.js";
import { ACTIONS, type Action, DETAILS, type Detail, ROW_FIELDS, type RowBatch } from "../../shared/results/rows.js";
import type { Clock } from "../engine/clock.js";
import { MEASURED } from "../engine/flags.js";
import { Kind, type Packet } from "../engine/packet.js";
import type { Face, Router } from "../ndn/routers/router.js";
import { Following } from "./following.js";
import { RowBuffer } from "./row-buffer.js";

const NA = Number.NaN;
/** With more rows than this, it is time to hand them in. */
const FULL_ROWS = 2 ** 17;
const ACTION = ROW_FIELDS.packets.indexOf("action");
const OUTCOME = ROW_FIELDS.requests.indexOf("outcome");
const FORGET = ACTIONS.indexOf("forget");
const FIRST_NACK_DETAIL = DETAILS.indexOf("congestion");

/** What a row of `packets` says beyond its packet. */
export interface Particulars {
  detail?: Detail | undefined;
  nonce?: number;
  request?: number;
  bytes?: number;
  timeNs?: number;
}

/**
 * Keeps one agent's rows until they are handed in. The classes beside it extend the pipelines to tell it what happens,
 * so a run that records nothing has none of this on its way.
 */
export class Recorder {
  readonly buffers: Partial<Record<RecordKind, RowBuffer>> = {};
  readonly following = new Following();
  /** Of the Interest which the Data being sent answers: its nonce, and its number if it is followed. */
  answeredNonce = NA;
  answeredFollowed: number | undefined = undefined;
  /** Interests that the strategies have tried to send. */
  interestsSent = 0;
  private readonly routers: ReadonlySet<number> | undefined;
  private readonly firstNames: number[];

  constructor(
    readonly recording: Recording,
    private readonly clock: Clock,
  ) {
    for (const kind of recording.kinds) this.buffers[kind] = new RowBuffer(kind);
    this.firstNames = recording.names?.map(({ from }) => from) ?? [];
    this.routers = recording.routers && new Set(recording.routers);
  }

  /** Whether it may ever want a row of `packets`. */
  get seesPackets(): boolean {
    return this.buffers.packets !== undefined || this.recording.isLive === true;
  }

  /** Whether it wants any just now. */
  get wantsPackets(): boolean {
    return this.buffers.packets !== undefined || this.following.isOn;
  }

  get isFull(): boolean {
    return Object.values(this.buffers).some(({ firstRow, nextRow }) => nextRow - firstRow > FULL_ROWS);
  }

  numberOf({ isp, index }: Router): number {
    return this.recording.firstRouter[isp.plan.index]! + index;
  }

  wantsRouter(router: Router): boolean {
    return this.routers?.has(this.numberOf(router)) ?? true;
  }

  wants(router: Router, name: number, timeNs: number): boolean {
    const { fromNs, untilNs } = this.recording;
    return timeNs >= fromNs && timeNs < untilNs && this.wantsName(name) && this.wantsRouter(router);
  }

  /** Adds a row to `packets`. `port` is that of the face that the packet comes from or goes to, if that matters. */
  note(action: Action, { router }: Face, port: number, packet: Packet, particulars: Particulars = {}): void {
    if (!this.wantsPackets) return;
    const { kind, flags, hops } = packet;
    const isControl = kind === Kind.Control;
    const name = isControl ? NA : packet.name;
    const { detail, request = NA, bytes = NA, timeNs = this.clock.nowNs } = particulars;
    if (!this.wants(router, name, timeNs)) return;
    const ownDetail = kind === Kind.Data ? packet.outcome : kind === Kind.Nack ? FIRST_NACK_DETAIL + packet.reason : NA;
    const { nonce = kind === Kind.Interest || kind === Kind.Nack ? packet.nonce : NA } = particulars;
    // biome-ignore format: a row
    this.add([
      timeNs, this.numberOf(router), ACTIONS.indexOf(action), kind, detail ? DETAILS.indexOf(detail) : ownDetail, port, name,
      nonce, request, isControl || kind === Kind.Nack ? NA : hops, bytes, flags & MEASURED,
    ], action);
    const isAnswer = kind === Kind.Data && action === "send";
    if (this.following.isOn) this.following.concerns(isAnswer ? this.answeredFollowed : packet.extras?.followed);
  }

  /** Adds a row to `packets` that is about an entry of a store. */
  noteEntry(action: Action, router: Router, name: number, bytes: number, isMeasured: boolean): void {
    const { nowNs } = this.clock;
    if (!this.wantsPackets || !this.wants(router, name, nowNs)) return;
    const [number, code] = [this.numberOf(router), ACTIONS.indexOf(action)];
    this.add([nowNs, number, code, Kind.Data, NA, NA, name, NA, NA, NA, bytes, Number(isMeasured)], action);
  }

  /** All that no later event can add to or change. */
  takeRows(beforeNs = this.clock.nowNs): RowBatch[] {
    const { packets, requests, routers, links } = this.buffers;
    return [
      packets?.take(beforeNs, forgettingFirst),
      requests?.take(Math.min(beforeNs, firstOpenNs(requests))),
      ...[routers, links].map((series) => series?.take(Number.POSITIVE_INFINITY)),
    ].flatMap((batches) => batches ?? []);
  }

  /** At the run's end. The stores may hold more than there is room to copy, so they come one by one. */
  *takeLastRows(routers: readonly Router[]): Generator<RowBatch> {
    yield* this.takeRows(Number.POSITIVE_INFINITY);
    const { stores } = this.buffers;
    if (!stores) return;
    for (const router of routers.toSorted((a, b) => this.numberOf(a) - this.numberOf(b))) {
      const entries = this.wantsRouter(router) ? (router.store?.entries() ?? []) : [];
      for (const { name, sizeBytes } of entries.sort((a, b) => a.name - b.name))
        if (this.wantsName(name)) stores.add([0, this.numberOf(router), name, sizeBytes]);
      if (this.isFull) yield* stores.take(1);
    }
    yield* stores.take(1);
  }

  private add(row: number[], action: Action): void {
    this.buffers.packets?.add(row);
    if (this.following.isOn) this.following.addPacketRow(row, action === "arrive" || action === "forget");
  }

  private wantsName(name: number): boolean {
    const { names } = this.recording;
    return names === undefined || name < (names[countAtMost(this.firstNames, name) - 1]?.to ?? 0);
  }
}

/** A PIT forgets the Interests of one instant in an order that depends on what else its agent runs. */
function forgettingFirst(values: Float64Array, row: number, other: number): number {
  const [forgets, otherForgets] = [values[row + ACTION] === FORGET, values[other + ACTION] === FORGET];
  if (!forgets || !otherForgets) return Number(otherForgets) - Number(forgets);
  for (let field = ACTION; field < ROW_FIELDS.packets.length; field++) {
    const difference = values[row + field]! - values[other + field]!;
    if (difference) return difference;
  }
  return 0;
}

function firstOpenNs(requests: RowBuffer): number {
  const { values, width } = requests;
  for (let at = 0; at < requests.placeOf(requests.nextRow); at += width)
    if (Number.isNaN(values[at + OUTCOME])) return values[at]!;
  return Number.POSITIVE_INFINITY;
}
