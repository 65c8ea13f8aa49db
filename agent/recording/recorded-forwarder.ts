import { ORIGIN_SOURCE, privateSource } from "../../shared/results/rows.js";
import { Kind, type NackReason, Outcome, Packet } from "../engine/packet.js";
import { Forwarder } from "../ndn/forwarder.js";
import type { Trigger } from "../ndn/hooks/pending-view.js";
import { Beyond } from "../ndn/routers/face.js";
import type { Face, Router } from "../ndn/routers/router.js";
import { NONE } from "../tables/record-pool.js";
import type { RecordedConsumers } from "./recorded-consumers.js";
import { detailOf } from "./recorded-links.js";
import type { Particulars, Recorder } from "./recorder.js";

const NA = Number.NaN;
const ANSWERS = {
  [Outcome.CacheHit]: "hit",
  [Outcome.ReplicaHit]: "replica",
  [Outcome.OriginFetch]: "produce",
} as const;

/** Tells the recorder what arrives and what is decided. It also gives Data its `source`. */
export class RecordedForwarder extends Forwarder {
  private isSolicited = false;
  private isRerouting = false;
  private readonly shown = new Packet();

  constructor(
    private readonly recorder: Recorder,
    private readonly consumers: RecordedConsumers,
    ...rest: ConstructorParameters<typeof Forwarder>
  ) {
    super(...rest);
  }

  override incomingInterest(face: Face, token: number): void {
    const detail = detailOf(this.packet);
    this.note("arrive", face, token, detail ? { detail } : {});
    super.incomingInterest(face, token);
  }

  override incomingData(face: Face): void {
    const { packet: data, recorder, shown } = this;
    const neighbour = face.border && face.router.isp.plan.borders[face.border.place]!.neighbour;
    if (face.beyond === Beyond.Transit) data.source = ORIGIN_SOURCE;
    else if (recorder.recording.privateIsps.includes(neighbour!)) data.source = privateSource(neighbour!);
    this.note("arrive", face, NONE, {
      bytes: data.sizeBytes + face.router.isp.surroundings.settings.forwarding.dataHeader,
    });
    shown.copyWithExtras(data);
    this.isSolicited = false;
    super.incomingData(face);
    if (!this.isSolicited) recorder.note("drop", face, face.port, shown, { detail: "unsolicited" });
  }

  override incomingNack(face: Face): void {
    if (face.beyond !== Beyond.Application) this.note("arrive", face, NONE);
    super.incomingNack(face);
  }

  override incomingSuggestion(face: Face): void {
    this.note("arrive", face, NONE);
    super.incomingSuggestion(face);
  }

  override forgetForeignInterests(isp: Router["isp"]): void {
    this.isRerouting = true;
    super.forgetForeignInterests(isp);
    this.isRerouting = false;
  }

  protected override contentStoreMiss(face: Face, token: number): void {
    if (face.router.store) this.recorder.note("miss", face, NA, this.packet);
    super.contentStoreMiss(face, token);
  }

  protected override answer(face: Face, token: number, outcome: keyof typeof ANSWERS): void {
    const { packet, recorder } = this;
    recorder.note(ANSWERS[outcome], face, NA, packet);
    recorder.answeredNonce = packet.nonce;
    recorder.answeredFollowed = packet.extras?.followed;
    packet.source = recorder.numberOf(face.router);
    super.answer(face, token, outcome);
  }

  protected override dispatch(entry: number, best: Face, trigger: Trigger): void {
    const { recorder, pit } = this;
    const sentBefore = recorder.interestsSent;
    super.dispatch(entry, best, trigger);
    if (recorder.interestsSent > sentBefore || this.packet.kind !== Kind.Interest) return;
    if (pit.find(best.router.id, this.packet) !== NONE) recorder.note("wait", best, NA, this.packet);
  }

  protected override satisfyEntry(router: Router, entry: number): void {
    this.isSolicited = true;
    super.satisfyEntry(router, entry);
  }

  protected override satisfyRecord(record: number): void {
    this.recorder.answeredNonce = this.pit.records.nonce(record);
    this.recorder.answeredFollowed = this.pit.records.extras(record)?.followed;
    super.satisfyRecord(record);
  }

  protected override outgoingData(face: Face, token: number): void {
    const nonce = this.recorder.answeredNonce;
    if (token !== NONE) this.note("send", face, token, { nonce, bytes: this.packet.sizeBytes });
    super.outgoingData(face, token);
  }

  protected override outgoingNack(face: Face, token: number, reason: NackReason): void {
    const { packet } = this;
    [packet.kind, packet.reason] = [Kind.Nack, reason];
    if (token !== NONE) this.note("send", face, token);
    super.outgoingNack(face, token, reason);
  }

  protected override forget(record: number): void {
    const { pit, shown } = this;
    const { records } = pit;
    const face = this.faces[records.face(record)]!;
    records.restore(record, shown);
    shown.name = pit.nameOf(records.entry(record));
    const request = this.consumers.requestOf(records.token(record));
    const timeNs = this.isRerouting ? face.router.nowNs : records.arrivalNs(record) + this.lifetimeNs;
    this.recorder.note("forget", face, face.port, shown, {
      detail: this.isRerouting ? "rerouted" : "expired",
      request,
      timeNs,
    });
    super.forget(record);
  }

  private note(action: "arrive" | "send", face: Face, token: number, particulars: Particulars = {}): void {
    if (token !== NONE) particulars.request = this.consumers.requestOf(token);
    this.recorder.note(action, face, face.port, this.packet, particulars);
  }
}
