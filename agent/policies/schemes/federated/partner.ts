import { hashKey, hashUniform } from "../../../../shared/maths/random.js";
import { Route } from "../../../contracts/route.js";
import { NameTable } from "../../../tables/name-table.js";
import { NONE } from "../../../tables/record-pool.js";
import type { Alarm } from "../common/alarm.js";
import { Backlog, batchFor } from "./backlog.js";
import type { Context } from "./context.js";
import { alarmFor, Timer, waitNs } from "./context.js";
import { fingerprintIn, isComing, type Toggle, toggleOf } from "./fingerprints.js";
import { type Partnership, sized } from "./messages.js";
import { packetsAt } from "./ring.js";

/** A partner over one link, as a home knows it: its summary of this home's names, and what it has yet to be told. */
export class Partner {
  readonly route: number;
  readonly name: string;
  /** From this router to the partner's border. */
  readonly delayNs: number;
  readonly summary = new NameTable();
  private readonly backlog = new Backlog();
  private readonly batch: number;
  private readonly alarm: Alarm;
  private readonly startNs: number;
  /** Those that have come to this home since its last update. */
  private requests = 0;
  private readonly ourKey: number;
  private readonly theirKey: number;

  constructor(
    private readonly context: Context,
    readonly partnership: Partnership,
  ) {
    const { isp, index, nowNs } = context.router;
    const border = isp.borders[partnership.border]!;
    this.route = Route.across(partnership.border);
    this.name = border.neighbourName;
    this.delayNs = isp.delayNs(index, border.router) + border.delayNs;
    this.startNs = nowNs;
    this.batch = batchFor(packetsAt(index, isp) / partnership.parts);
    this.alarm = alarmFor(context.router, Timer.Update, partnership.border);
    this.ourKey = hashKey(isp.seed, "federated", isp.name);
    this.theirKey = hashKey(isp.seed, "federated", this.name);
  }

  /** A false positive, or news that is still on its way, can make this wrong. */
  seemsToHold(name: number): boolean {
    return this.slotOf(name) !== NONE;
  }

  /** Of two copies, that of the ISP with the larger hash stays. That orders all ISPs, so one always keeps its copy. */
  prevails(name: number): boolean {
    return hashUniform(this.theirKey, name) > hashUniform(this.ourKey, name);
  }

  forget(name: number): void {
    const slot = this.slotOf(name);
    if (slot !== NONE) this.summary.delete(slot);
  }

  hear(toggles: readonly Toggle[]): void {
    const { summary } = this;
    for (const toggle of toggles) {
      const slot = summary.find(fingerprintIn(toggle));
      if (slot === NONE && isComing(toggle)) summary.add(fingerprintIn(toggle));
      else if (slot !== NONE && !isComing(toggle)) summary.delete(slot);
    }
  }

  /** One of this home's names has come into its store, or left it. */
  note(name: number, isHeld: boolean): void {
    const { hashes } = this.context;
    const { part, parts, ourBits } = this.partnership;
    if (parts === 1 || hashes.positionOf(name) % parts === part)
      this.backlog.addOrCancel(toggleOf(hashes.fingerprintOf(name, ourBits), isHeld));
  }

  onRequest(): void {
    if (!this.partnership.needsRequests) return;
    this.requests++;
    this.updateInTime();
  }

  updateInTime(): void {
    if (this.backlog.size >= this.batch) this.sendUpdate();
    else this.alarm.setAfter(waitNs(this.context, this.startNs));
  }

  onTimer(): void {
    this.alarm.rang();
    this.sendUpdate();
  }

  /** Sends the edge router all that it has not been told. */
  sendUpdate(): void {
    const { router } = this.context;
    const { border, serial, ourBits } = this.partnership;
    for (const toggles of this.backlog.take(this.requests > 0)) {
      const body = { toggles, border, serial, requests: this.requests };
      router.send(router.isp.borders[border]!.router, sized({ kind: "update", body }, ourBits));
      this.requests = 0;
    }
  }

  private slotOf(name: number): number {
    return this.summary.find(this.context.hashes.fingerprintOf(name, this.partnership.theirBits));
  }
}
