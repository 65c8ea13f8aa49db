/** A token bucket: so many at once, and so many more each second. */
export class Allowance {
  private left: number;
  private checkedAtMs = performance.now();

  constructor(
    private readonly burst: number,
    private readonly perSecond: number,
  ) {
    this.left = burst;
  }

  has(cost: number): boolean {
    const nowMs = performance.now();
    this.left = Math.min(this.burst, this.left + (this.perSecond * (nowMs - this.checkedAtMs)) / 1000);
    this.checkedAtMs = nowMs;
    return this.left >= cost;
  }

  /** Whether there was enough left. */
  spend(cost = 1): boolean {
    if (!this.has(cost)) return false;
    this.left -= cost;
    return true;
  }
}
