import { Route } from "../../../contracts/route.js";
import type { SchemeInterest } from "../../../contracts/scheme.js";
import { Alarm } from "../common/alarm.js";
import type { Context } from "./context.js";
import { sized } from "./messages.js";
import { Timer } from "./timers.js";

/** Counts the Interests that enter the ISP at a router, for the edge routers, which see few of them. */
export class CensusTaker {
  private readonly subscribers = new Set<number>();
  private readonly counts = new Map<number, number>();
  private fromConsumers = 0;
  private fromIsps = 0;
  private readonly alarm: Alarm;
  private readonly startNs: number;

  constructor(private readonly context: Context) {
    this.alarm = new Alarm(context.router, Timer.Census);
    this.startNs = context.router.nowNs;
  }

  onSubscription(edge: number, wantsCensuses: boolean): void {
    if (wantsCensuses) this.subscribers.add(edge);
    else this.subscribers.delete(edge);
  }

  count(interest: SchemeInterest): void {
    if (this.subscribers.size === 0) return;
    if (this.fromConsumers + this.fromIsps === 0) this.alarm.set(this.periodNs());
    if (interest.fromConsumer) this.fromConsumers++;
    else this.fromIsps++;
    // Only what is advertised can be offered.
    const { name } = interest;
    if (this.context.sharingTable.routeTo(name) > Route.ordinary)
      this.counts.set(name, (this.counts.get(name) ?? 0) + 1);
  }

  onTimer(): void {
    const { fromConsumers, fromIsps, counts } = this;
    const body = { fromConsumers, fromIsps, names: [...counts.keys()], counts: [...counts.values()] };
    for (const edge of this.subscribers) this.context.router.send(edge, sized({ kind: "report", body }));
    counts.clear();
    this.fromConsumers = 0;
    this.fromIsps = 0;
    this.alarm.rang();
  }

  /** Censuses come sooner just after a start, when the edge routers know nothing, and then ever more seldom. */
  private periodNs(): number {
    const { parameters, router } = this.context;
    let periodNs = parameters.negotiateInterval;
    while (8 * periodNs <= router.nowNs - this.startNs && periodNs < parameters.reportInterval) periodNs *= 2;
    return Math.min(periodNs, parameters.reportInterval);
  }
}
