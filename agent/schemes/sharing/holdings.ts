import { Route } from "../route.js";
import type { SchemeStore } from "../scheme.js";
import type { Withdrawer } from "./advertiser.js";
import { Alarm, Timer } from "./alarm.js";
import type { Context } from "./context.js";

/** Ranking takes a step for each entry, so it waits for one use for every so many of them. */
const ENTRIES_RANKED_PER_USE = 32;

/** The top K of a router's store: what it advertises, and keeps pinned for the others. */
export class Holdings implements Withdrawer {
  readonly advertised = new Set<number>();
  /** Pinned until every router has acknowledged the withdrawal: an Interest may be on its way here. */
  private readonly leaving = new Set<number>();
  private readonly alarm: Alarm;
  private usesUntilRanking = 0;
  /** Whether an entry that is leaving has climbed back into the top K. */
  private awaitsReturn = false;

  constructor(
    private readonly context: Context,
    private readonly store: SchemeStore,
  ) {
    this.alarm = new Alarm(context.router, Timer.Advertise);
  }

  /** The use of an advertised entry only moves it up among the others, which changes nothing. */
  onStoreUsed(name: number): void {
    if (!this.advertised.has(name) && --this.usesUntilRanking <= 0) this.reviewSoon();
  }

  /** Another place has advertised the name. */
  onRival(name: number): void {
    if (!this.advertised.has(name)) this.store.drop(name);
    else if (this.mustYield(name)) this.reviewSoon();
  }

  onTimer(): void {
    this.alarm.rang();
    this.review();
  }

  /** Advertises how the top K has changed. */
  review(): void {
    const { advertised, leaving, store } = this;
    const top = this.chooseTop();
    const withdrawn = [...advertised].filter((name) => !top.has(name));
    const added = [...top].filter((name) => !advertised.has(name) && !leaving.has(name));
    this.awaitsReturn = [...leaving].some((name) => top.has(name));
    if (added.length + withdrawn.length === 0) return;
    for (const name of withdrawn) {
      advertised.delete(name);
      leaving.add(name);
    }
    for (const name of added) {
      advertised.add(name);
      store.setPinned(name, true);
    }
    const place = Route.towards(this.context.router.index);
    this.context.advertiser.advertise({ place, added, withdrawn }, withdrawn.length > 0 ? this : undefined);
  }

  onWithdrawn(names: readonly number[]): void {
    for (const name of names) {
      this.leaving.delete(name);
      this.store.setPinned(name, false);
      if (this.mustYield(name)) this.store.drop(name);
    }
    if (this.awaitsReturn) this.reviewSoon();
  }

  private reviewSoon(): void {
    this.alarm.set(this.context.parameters.advertiseInterval);
  }

  /** In the order of the ranking, each entry that still fits into K. */
  private chooseTop(): Set<number> {
    const { amount, unit } = this.context.parameters.shared;
    const ranking = this.store.ranking();
    this.usesUntilRanking = ranking.length / ENTRIES_RANKED_PER_USE;
    let room = unit === "percent" ? (this.store.capacity * amount) / 100 : amount;
    const top = new Set<number>();
    for (const { name, weight, sizeBytes } of ranking) {
      const size = unit === "percent" ? weight : unit === "bytes" ? sizeBytes : 1;
      if (size > room || this.mustYield(name)) continue;
      room -= size;
      top.add(name);
    }
    return top;
  }

  /** A copy that is not advertised yields to any that is; between two that are, the hash decides. */
  private mustYield(name: number): boolean {
    const { sharingTable, hashRule, router } = this.context;
    if (!this.advertised.has(name)) return sharingTable.routeTo(name) !== Route.ordinary;
    return sharingTable.placesOf(name).some((place) => hashRule.prevails(name, place, router.index));
  }
}
