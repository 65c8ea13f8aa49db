import { NS_PER_SECOND } from "../../../../shared/base/units.js";
import type { SchemeRouter } from "../../../contracts/scheme.js";
import type { Terms } from "./messages.js";

/** So many packets are lent on trust, or nobody could begin. */
const CREDIT_PACKETS = 8;
/** The books are halved after so many lookups, so that an old surplus pays for no new imbalance. */
const MEMORY_LOOKUPS = 20_000;
/** The load is held over times of about this length. */
const BURST_SECONDS = 0.1;

/** What holds when two sides ask for these. */
export function stricter(a: Terms, b: Terms): Terms {
  const loads = [a.maxLoadBps ?? [], b.maxLoadBps ?? []].flat();
  return {
    balance: a.balance === "volume" ? "volume" : b.balance,
    maxImbalance: Math.min(a.maxImbalance, b.maxImbalance),
    ...(loads.length > 0 && { maxLoadBps: Math.min(...loads) }),
  };
}

/** One side's books of an agreement. Each side holds the other to the terms, by declining the lookups that would break them. */
export class Account {
  readonly requests = { ours: 0, theirs: 0 };
  /** The link's meter as it stood at the start. */
  private readonly start: { lent: number; borrowed: number };
  /** What has been written off since. */
  private readonly forgotten = { lent: 0, borrowed: 0 };
  /** What the partner has lent and the link has lost. Without it, each side of a lossy link would find the other in debt. */
  private lostBytes = 0;
  private lookups = 0;
  /** Until then the link's allowance is used up. */
  private busyUntilNs = 0;

  constructor(
    private readonly router: SchemeRouter,
    private readonly border: number,
    readonly terms: Terms,
  ) {
    this.start = { ...router.lookupBytes(border) };
  }

  get lentBytes(): number {
    return this.router.lookupBytes(this.border).lent - this.start.lent;
  }

  /** The partner's word has come behind all the Data that it counts. */
  onStatement(theirLentBytes: number, theirRequests: number): void {
    this.requests.theirs += theirRequests;
    this.lostBytes = Math.max(0, theirLentBytes - this.receivedBytes);
  }

  /** Whether a lookup of so many bytes keeps within the terms. */
  admit(sizeBytes: number): boolean {
    const { terms, requests, forgotten } = this;
    const lent = this.lentBytes - forgotten.lent;
    const borrowed = this.receivedBytes + this.lostBytes - forgotten.borrowed;
    if (++this.lookups % MEMORY_LOOKUPS === 0) {
      forgotten.lent += lent / 2;
      forgotten.borrowed += borrowed / 2;
      requests.ours /= 2;
      requests.theirs /= 2;
    }
    const worth = terms.balance === "share" ? (1 + requests.theirs) / (1 + requests.ours) : 1;
    const isBalanced = (1 - terms.maxImbalance) * lent <= worth * borrowed + CREDIT_PACKETS * sizeBytes;
    return isBalanced && this.takeLoad(sizeBytes + this.router.isp.forwarding.dataHeader);
  }

  private get receivedBytes(): number {
    return this.router.lookupBytes(this.border).borrowed - this.start.borrowed;
  }

  private takeLoad(wireBytes: number): boolean {
    const { maxLoadBps } = this.terms;
    const { nowNs } = this.router;
    if (maxLoadBps === undefined) return true;
    if (maxLoadBps === 0 || this.busyUntilNs > nowNs + BURST_SECONDS * NS_PER_SECOND) return false;
    this.busyUntilNs = Math.max(this.busyUntilNs, nowNs) + (8 * wireBytes * NS_PER_SECOND) / maxLoadBps;
    return true;
  }
}
