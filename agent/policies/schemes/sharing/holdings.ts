import { Route } from "../../../contracts/route.js";
import type { SchemeStore } from "../../../contracts/scheme.js";
import { Alarm } from "../common/alarm.js";
import type { Withdrawer } from "./advertiser.js";
import type { Context } from "./context.js";
import { Timer } from "./timers.js";

/** Ranking takes a step for each entry, so in a large store it waits for one use for every so many more of them. */
const SMALL_STORE_ENTRIES = 256;
const ENTRIES_RANKED_PER_USE = 16;

/** The top K of a router's store: what it advertises, and keeps pinned for the others. */
export class Holdings implements Withdrawer {
  readonly advertised = new Set<number>();
  /** Advertised names that have lost to a rival since the last review. */
  private readonly beaten = new Set<number>();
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

  /** Another place has advertised a name that the store has. */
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
    const { added, withdrawn } = this.compareWithTop();
    this.beaten.clear();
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
      if (this.isElsewhere(name)) this.store.drop(name);
    }
    if (this.awaitsReturn) this.reviewSoon();
  }

  private reviewSoon(): void {
    this.alarm.set(this.context.parameters.advertiseInterval);
  }

  /** Takes each entry that still fits into K, best first. An entry is pinned if it is advertised or leaving. */
  private compareWithTop(): { added: number[]; withdrawn: number[] } {
    const { beaten, leaving } = this;
    const { amount, unit } = this.context.parameters.shared;
    const [added, withdrawn]: [number[], number[]] = [[], []];
    const room = { left: unit === "percent" ? (this.store.capacity * amount) / 100 : amount };
    let entries = 0;
    this.awaitsReturn = false;
    this.store.visitRanking((name, weight, sizeBytes, isPinned) => {
      entries++;
      const size = unit === "percent" ? weight : unit === "bytes" ? sizeBytes : 1;
      const isLeaving = isPinned && leaving.size > 0 && leaving.has(name);
      if (isPinned && !isLeaving) {
        // The rival may have gone again since.
        if (size > room.left || (beaten.size > 0 && beaten.has(name) && this.hasLost(name))) withdrawn.push(name);
        else room.left -= size;
      } else if (size <= room.left && !this.isElsewhere(name)) {
        if (isLeaving) this.awaitsReturn = true;
        else added.push(name);
        room.left -= size;
      }
    });
    this.usesUntilRanking = (entries - SMALL_STORE_ENTRIES) / ENTRIES_RANKED_PER_USE;
    return { added, withdrawn };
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
