import type { SchemeRouter } from "../../../contracts/scheme.js";

/** What is left of a measurement after each later one. */
const MEMORY = 0.9;
/** A rate from very few bytes is not trusted further than this. */
const MOST_RATE = 100;

/**
 * How many bytes a lent share of the partner's requests comes to, for each byte that the same share of ours does. It so
 * covers both the two ISPs' demands and the sizes of what they ask for.
 */
export class ExchangeRate {
  private readonly before: { lent: number; borrowed: number };
  private readonly bytes = { lent: 0, borrowed: 0 };
  private readonly shares = { lent: 0, borrowed: 0 };

  constructor(
    private readonly router: SchemeRouter,
    private readonly border: number,
  ) {
    this.before = { ...router.lookupBytes(border) };
  }

  get value(): number {
    const { bytes, shares } = this;
    if (Math.min(shares.lent, shares.borrowed, bytes.lent + bytes.borrowed) === 0) return 1;
    return Math.max(1 / MOST_RATE, Math.min(MOST_RATE, bytes.lent / shares.lent / (bytes.borrowed / shares.borrowed)));
  }

  /** These shares have been in force since the last time. */
  measure(shares: { lent: number; borrowed: number }): void {
    const now = this.router.lookupBytes(this.border);
    for (const side of ["lent", "borrowed"] as const) {
      this.bytes[side] = MEMORY * this.bytes[side] + now[side] - this.before[side];
      this.shares[side] = MEMORY * this.shares[side] + shares[side];
      this.before[side] = now[side];
    }
  }
}
