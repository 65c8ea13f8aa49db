import { NONE } from "../../../tables/record-pool.js";
import type { Alarm } from "../common/alarm.js";
import type { Peering } from "../common/peering.js";
import { Account, stricter } from "./account.js";
import { Backlog, batchFor, LEAST_WAIT_NS, MOST_PER_MESSAGE } from "./backlog.js";
import type { Context } from "./context.js";
import { alarmFor, Timer, waitNs } from "./context.js";
import { fingerprintIn, POSITIONS, positionIn, type Toggle } from "./fingerprints.js";
import { type Greeting, type Partnership, type Summary, sized } from "./messages.js";
import { packetsAt } from "./ring.js";

/** An edge router's part of one agreement. It merges its homes' updates for the partner, and deals the partner's out to them. */
export class Agreement {
  readonly partnership: Partnership;
  readonly account: Account;
  readonly theirSince: number;
  private readonly startNs: number;
  private readonly summaryAlarm: Alarm;
  private readonly slicesAlarm: Alarm;
  private readonly outgoing = new Backlog();
  private untoldRequests = 0;
  /** By home. */
  private readonly incoming = new Map<number, { backlog: Backlog; batch: number }>();

  constructor(
    private readonly context: Context,
    private readonly peering: Peering,
    serial: number,
    ours: Greeting,
    theirs: Greeting,
  ) {
    const { border, leads } = peering;
    const { part, parts } = leads ? ours : theirs;
    this.account = new Account(context.router, border, stricter(ours.terms, theirs.terms));
    const needsRequests = this.account.terms.balance === "share";
    this.partnership = { border, serial, ourBits: ours.bits, theirBits: theirs.bits, part, parts, needsRequests };
    this.theirSince = theirs.since;
    this.startNs = context.router.nowNs;
    this.summaryAlarm = alarmFor(context.router, Timer.Summary, border);
    this.slicesAlarm = alarmFor(context.router, Timer.Slices, border);
  }

  onUpdate(toggles: readonly Toggle[], requests: number): void {
    for (const toggle of toggles) this.outgoing.add(toggle);
    this.account.requests.ours += requests;
    this.untoldRequests += requests;
    if (this.outgoing.size >= MOST_PER_MESSAGE) this.sendSummary();
    else this.summaryAlarm.setAfter(Math.min(LEAST_WAIT_NS, this.context.parameters.updateInterval));
  }

  private sendSummary(): void {
    this.outgoing.sort();
    const heading = { since: this.peering.session, yourSince: this.theirSince, lentBytes: this.account.lentBytes };
    for (const toggles of this.outgoing.take(this.untoldRequests > 0)) {
      const body = { ...heading, toggles, requests: this.untoldRequests };
      this.peering.send(sized({ kind: "summary", body }, this.partnership.ourBits));
      this.untoldRequests = 0;
    }
  }

  onSummary({ toggles, requests, lentBytes }: Summary): void {
    this.account.requests.theirs += requests;
    this.account.onStatement(lentBytes);
    for (const toggle of toggles) this.deal(toggle);
    this.slicesAlarm.setAfter(waitNs(this.context, this.startNs));
  }

  onTimer(timer: Timer): void {
    (timer === Timer.Summary ? this.summaryAlarm : this.slicesAlarm).rang();
    if (timer === Timer.Summary) this.sendSummary();
    else for (const home of this.incoming.keys()) this.sendSlice(home);
  }

  private deal(toggle: Toggle): void {
    const { ring, router } = this.context;
    const position = positionIn(fingerprintIn(toggle), this.partnership.theirBits);
    const home = position < POSITIONS ? ring.homeOf(position, router) : NONE;
    if (home === NONE) return;
    let slice = this.incoming.get(home);
    if (!slice) {
      slice = { backlog: new Backlog(), batch: batchFor(packetsAt(home, router.isp) / this.partnership.parts) };
      this.incoming.set(home, slice);
    }
    slice.backlog.add(toggle);
    if (slice.backlog.size >= slice.batch) this.sendSlice(home);
  }

  private sendSlice(home: number): void {
    const { partnership } = this;
    for (const toggles of this.incoming.get(home)!.backlog.take())
      this.context.router.send(home, sized({ kind: "slice", body: { toggles, partnership } }, partnership.theirBits));
  }
}
