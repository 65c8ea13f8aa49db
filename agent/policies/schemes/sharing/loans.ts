import { Route } from "../../../contracts/route.js";
import type { Item } from "./bundle.js";

/** The lender's own popularity of a name counts for as much as this many of the partner's requests. */
const GUESS_REQUESTS = 500;
/** A loan's measurements are halved at this many of the partner's requests, so that they follow its demand. */
const MEMORY_REQUESTS = 20_000;

interface Loan {
  /** The router that keeps it pinned. */
  place: number;
  /** A loan that is being withdrawn is still served, but no longer counts in the balance. */
  isLeaving: boolean;
  /** Partner Interests, and the partner's requests in the same time. */
  lookups: number;
  requests: number;
  /** Partner Interests since `sinceNs`, for which the partner has not told its requests yet. */
  newLookups: number;
  sinceNs: number;
}

/** The names that the partner may ask for over one link, and how often it does. */
export class Loans {
  private readonly loans = new Map<number, Loan>();

  constructor(private measuredNs: number) {}

  has(name: number): boolean {
    return this.loans.has(name);
  }

  isLive(name: number): boolean {
    return this.loans.get(name)?.isLeaving === false;
  }

  /** The ordinary route, for a name that is not lent, makes the forwarder Nack. */
  placeOf(name: number): number {
    return this.loans.get(name)?.place ?? Route.ordinary;
  }

  add({ name, share }: Item, place: number, nowNs: number): void {
    const guess = { lookups: share * GUESS_REQUESTS, requests: GUESS_REQUESTS };
    this.loans.set(name, { place, isLeaving: false, ...guess, newLookups: 0, sinceNs: nowNs });
  }

  move(name: number, place: number): void {
    this.loans.get(name)!.place = place;
  }

  markLeaving(name: number): void {
    this.loans.get(name)!.isLeaving = true;
  }

  delete(name: number): void {
    this.loans.delete(name);
  }

  countLookup(name: number): void {
    const loan = this.loans.get(name);
    if (loan !== undefined) loan.newLookups++;
  }

  /** The partner has had this many requests since it last told. A younger loan saw its part of them. */
  measure(requests: number, nowNs: number): void {
    const windowNs = nowNs - this.measuredNs;
    for (const loan of this.loans.values()) {
      loan.lookups += loan.newLookups;
      loan.requests += windowNs > 0 ? (requests * (nowNs - loan.sinceNs)) / windowNs : requests;
      loan.newLookups = 0;
      loan.sinceNs = nowNs;
      while (loan.requests > MEMORY_REQUESTS) {
        loan.lookups /= 2;
        loan.requests /= 2;
      }
    }
    this.measuredNs = nowNs;
  }

  /** The loans that are not leaving, each with its share of the partner's requests. */
  live(): Item[] {
    const items = [];
    for (const [name, { isLeaving, lookups, requests }] of this.loans) {
      if (!isLeaving) items.push({ name, share: lookups / requests });
    }
    return items;
  }

  share(): number {
    let sum = 0;
    for (const { isLeaving, lookups, requests } of this.loans.values()) if (!isLeaving) sum += lookups / requests;
    return sum;
  }
}
