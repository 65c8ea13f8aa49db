/** A map that keeps each item for at least `spanNs`, and for less than twice that. The time never decreases. */
export class RecentMap<Key, Value> {
  private period = 0;
  private newer = new Map<Key, Value>();
  private older = new Map<Key, Value>();

  constructor(private readonly spanNs: number) {}

  get(key: Key, nowNs: number): Value | undefined {
    this.age(nowNs);
    return this.newer.get(key) ?? this.older.get(key);
  }

  set(key: Key, value: Value, nowNs: number): void {
    this.age(nowNs);
    this.newer.set(key, value);
  }

  isEmpty(nowNs: number): boolean {
    this.age(nowNs);
    return this.newer.size + this.older.size === 0;
  }

  delete(key: Key): void {
    this.newer.delete(key);
    this.older.delete(key);
  }

  private age(nowNs: number): void {
    const period = Math.floor(nowNs / this.spanNs);
    if (period === this.period) return;
    if (this.newer.size + this.older.size > 0) {
      this.older = period === this.period + 1 ? this.newer : new Map();
      this.newer = new Map();
    }
    this.period = period;
  }
}
