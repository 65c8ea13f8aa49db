import { Route } from "../../../contracts/route.js";
import type { SchemeStore } from "../../../contracts/scheme.js";
import type { Withdrawer } from "./advertiser.js";
import { Alarm, Timer } from "./alarm.js";
import type { Context } from "./context.js";

/** Ranking takes a step for each entry, so in a large store it waits for one use for every so many more of them. */
const SMALL_STORE_ENTRIES = 256;
const ENTRIES_RANKED_PER_USE = 16;

/** The top K of a router's store: what it advertises, and keeps pinned for the others. */
export class Holdings implements Withdrawer {
  /** Each with the last review that found it in the top K. */
  readonly advertised = new Map<number, number>();
  /** Advertised names that have lost to a rival since the last review. */
  private readonly beaten = new Set<number>();
  /** Pinned until every router has acknowledged the withdrawal: an Interest may be on its way here. */
  private readonly leaving = new Set<number>();
  private readonly alarm: Alarm;
  private reviews = 0;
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
    else if (this.hasLost(name)) {
      this.beaten.add(name);
      this.reviewSoon();
    }
  }

  onTimer(): void {
    this.alarm.rang();
    this.review();
  }

  /** Advertises how the top K has changed. */
  review(): void {
    const { advertised, leaving, store } = this;
    const added = this.markTop(++this.reviews);
    const withdrawn: number[] = [];
    advertised.forEach((review, name) => {
      if (review !== this.reviews) withdrawn.push(name);
    });
    this.beaten.clear();
    if (added.length + withdrawn.length === 0) return;
    for (const name of withdrawn) {
      advertised.delete(name);
      leaving.add(name);
    }
    for (const name of added) {
      advertised.set(name, this.reviews);
      store.setPinned(name, true);
    }
    const place = Route.towards(this.context.router.index);
    this.context.advertiser.advertise({ place, added, withdrawn }, withdrawn.length > 0 ? this : undefined);
  }

  onWithdrawn(names: readonly number[]): void {
    for (const name of names) {
      this.leaving.delete(name);
      this.store.setPinned(name, false);
      if (this.isElsewhere(name)) this.store.drop(name);
    }
    if (this.awaitsReturn) this.reviewSoon();
  }

  private reviewSoon(): void {
    this.alarm.set(this.context.parameters.advertiseInterval);
  }

  /** Takes each entry that still fits into K, best first. It marks those that are advertised, and gives the others. */
  private markTop(review: number): number[] {
    const { amount, unit } = this.context.parameters.shared;
    const ranking = this.store.ranking();
    this.usesUntilRanking = (ranking.length - SMALL_STORE_ENTRIES) / ENTRIES_RANKED_PER_USE;
    this.awaitsReturn = false;
    let room = unit === "percent" ? (this.store.capacity * amount) / 100 : amount;
    const added = [];
    for (const { name, weight, sizeBytes } of ranking) {
      const size = unit === "percent" ? weight : unit === "bytes" ? sizeBytes : 1;
      if (size > room) continue;
      if (this.advertised.has(name)) {
        // The rival may have gone again since.
        if (this.beaten.has(name) && this.hasLost(name)) continue;
        this.advertised.set(name, review);
      } else if (this.isElsewhere(name)) continue;
      else if (this.leaving.has(name)) this.awaitsReturn = true;
      else added.push(name);
      room -= size;
    }
    return added;
  }

  /** A copy that is not advertised yields to any that is. */
  private isElsewhere(name: number): boolean {
    return this.context.sharingTable.routeTo(name) !== Route.ordinary;
  }

  /** Between advertised copies, the hash decides. */
  private hasLost(name: number): boolean {
    const { sharingTable, hashRule, router } = this.context;
    return sharingTable.placesOf(name).some((place) => hashRule.prevails(name, place, router.index));
  }
}
