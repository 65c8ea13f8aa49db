import type { SchemeRouter } from "../../../contracts/scheme.js";

const SIDES = ["lent", "borrowed"] as const;
/** What is left of a measurement after each later one. */
const MEMORY = 0.9;
/** A rate from very few bytes is not trusted further than this. */
const MOST_RATE = 100;
/** After this many measurements in which nothing was lent either way, a rate is first forgotten. */
const FIRST_PATIENCE = 2;

/**
 * How many bytes a lent share of the partner's requests comes to, for each byte that the same share of ours does. It so
 * covers both the two ISPs' demands and the sizes of what they ask for.
 */
export class ExchangeRate {
  private readonly before: { lent: number; borrowed: number };
  private readonly bytes = { lent: 0, borrowed: 0 };
  private readonly shares = { lent: 0, borrowed: 0 };
  private idle = 0;
  private patience = FIRST_PATIENCE;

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
    const isIdle = now.lent === this.before.lent && now.borrowed === this.before.borrowed;
    this.idle = isIdle && this.value !== 1 ? this.idle + 1 : 0;
    for (const side of SIDES) {
      this.bytes[side] = MEMORY * this.bytes[side] + now[side] - this.before[side];
      this.shares[side] = MEMORY * this.shares[side] + shares[side];
      this.before[side] = now[side];
    }
    if (this.idle >= this.patience) this.forget();
  }

  /**
   * A rate from the first few lookups can be so far off that it ends all lending, and then nothing would correct it.
   * It may also be true, so each new try waits twice as long.
   */
  private forget(): void {
    for (const side of SIDES) this.bytes[side] = this.shares[side] = 0;
    this.idle = 0;
    this.patience *= 2;
  }
}
