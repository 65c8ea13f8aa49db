import { NS_PER_MS } from "../../../../shared/base/units.js";
import { NONE } from "../../../tables/record-pool.js";
import { Alarm } from "../common/alarm.js";
import { Backlog } from "./backlog.js";
import type { Context } from "./context.js";
import { fingerprintIn, POSITIONS, positionIn, type Toggle } from "./fingerprints.js";
import { type Partnership, sized } from "./messages.js";
import { type Tree, treeTowards } from "./tree.js";

const FIRST_PERIOD_NS = 50 * NS_PER_MS;
/** Overdue toggles wait so long at each router, for those that its other children sent at the same instant. */
const MERGING_NS = 20 * NS_PER_MS;

/** Each agreement has two timers of its own, so that no other is touched by its coming or going. */
export const borderOfTimer = (timer: number): number => timer >> 1;

/**
 * One router's part in carrying one agreement's toggles: the ISP's own up to the edge router, and the partner's down to
 * their homes. They go on when there are enough for a message, or when they are overdue.
 */
export class Relay {
  private readonly up = new Backlog();
  /** Those that have come to the homes from here down, and are yet to be told. */
  private requests = 0;
  /** By child. */
  private readonly down = new Map<number, Backlog>();
  private readonly startNs: number;
  private readonly batch: number;
  private readonly tick: Alarm;
  private readonly merging: Alarm;

  constructor(
    private readonly context: Context,
    private readonly partnership: Partnership,
  ) {
    this.startNs = context.router.nowNs;
    this.batch = this.tree.batches[context.router.index]!;
    this.tick = new Alarm(context.router, 2 * partnership.border);
    this.merging = new Alarm(context.router, 2 * partnership.border + 1);
  }

  /** From this router's own store. */
  addOwn(toggle: Toggle): void {
    this.up.addOrCancel(toggle, this.context.router.nowNs);
    this.sendUpIfFull();
  }

  /** From the store or from a child. */
  addUp(toggles: readonly Toggle[], requests: number, isOverdue: boolean): void {
    for (const toggle of toggles) this.up.add(toggle, this.context.router.nowNs);
    this.requests += requests;
    if (isOverdue) this.merging.setAfter(Math.min(MERGING_NS, this.periodNs));
    this.sendUpIfFull();
  }

  countRequest(): void {
    this.requests++;
    if (!this.tick.isSet) this.tick.set(this.periodNs);
  }

  /** From the parent or from the partner. Gives those whose home this router is. */
  dealDown(toggles: readonly Toggle[], isOverdue: boolean): Toggle[] {
    const { ring, router } = this.context;
    const { parents, batches } = this.tree;
    const { index, nowNs } = router;
    const own: Toggle[] = [];
    for (const toggle of toggles) {
      const position = positionIn(fingerprintIn(toggle), this.partnership.theirBits);
      let child = position < POSITIONS ? ring.homeOf(position, router) : NONE;
      if (child === index) own.push(toggle);
      while (child !== NONE && parents[child] !== index) child = parents[child]!;
      if (child === NONE) continue;
      if (!this.down.has(child)) this.down.set(child, new Backlog());
      const backlog = this.down.get(child)!;
      backlog.add(toggle, nowNs);
      if (backlog.size >= batches[child]!) this.sendDown(child, false);
    }
    if (isOverdue) for (const child of this.down.keys()) this.sendDown(child, true);
    else if (own.length < toggles.length) this.tick.set(this.periodNs);
    return own;
  }

  onTimer(timer: number): void {
    if (timer & 1) {
      this.merging.rang();
      this.sendUp(true);
      return;
    }
    this.tick.rang();
    const { periodNs } = this;
    const isOverdue = ({ sinceNs }: Backlog): boolean => this.context.router.nowNs - sinceNs >= periodNs;
    if (isOverdue(this.up)) this.sendUp(true);
    for (const [child, backlog] of this.down) if (isOverdue(backlog)) this.sendDown(child, true);
    if (this.requests > 0 || [this.up, ...this.down.values()].some(({ size }) => size > 0)) this.tick.set(periodNs);
  }

  private get tree(): Tree {
    const { isp } = this.context.router;
    return treeTowards(isp.borders[this.partnership.border]!.router, this.partnership.parts, isp);
  }

  /** A toggle waits for at most two of these. They are short while an agreement is young, so that it is of use at once. */
  private get periodNs(): number {
    const { parameters, router } = this.context;
    const { freshness = Number.POSITIVE_INFINITY } = router.isp.catalog;
    const longestNs = Math.ceil(Math.min(parameters.updateInterval / 2, Math.max(FIRST_PERIOD_NS, freshness / 8)));
    let periodNs = FIRST_PERIOD_NS;
    while (4 * periodNs <= router.nowNs - this.startNs && periodNs < longestNs) periodNs *= 2;
    return Math.min(periodNs, longestNs);
  }

  private sendUpIfFull(): void {
    if (this.up.size >= this.batch) this.sendUp(false);
    else if (!this.tick.isSet) this.tick.set(this.periodNs);
  }

  private sendUp(isOverdue: boolean): void {
    const { context, partnership, up } = this;
    const parent = this.tree.parents[context.router.index]!;
    if (parent === NONE) up.sort();
    for (const toggles of up.take(this.requests > 0)) {
      const body = { toggles, partnership, requests: this.requests, isOverdue };
      if (parent === NONE) context.tellPartner(partnership, toggles, this.requests);
      else context.router.send(parent, sized({ kind: "update", body }, partnership.ourBits));
      this.requests = 0;
    }
    up.sinceNs = context.router.nowNs;
  }

  private sendDown(child: number, isOverdue: boolean): void {
    const { partnership } = this;
    for (const toggles of this.down.get(child)!.take())
      this.context.router.send(
        child,
        sized({ kind: "slice", body: { toggles, partnership, isOverdue } }, partnership.theirBits),
      );
  }
}
