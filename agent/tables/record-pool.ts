/** Stands for no record, slot or router. */
export const NONE = -1;

/**
 * Fixed-size records in one growable buffer, seen both as doubles and as 32-bit words.
 * A record's handle is the index of its first word, so its fields are `words[record + w]` and
 * `doubles[(record >> 1) + d]`. Allocating may replace both views.
 */
export class RecordPool {
  doubles: Float64Array;
  words: Int32Array;
  private end = 0;
  /** Released records are chained through their first word. */
  private free = NONE;

  /** `wordsPerRecord` must be even. */
  constructor(private readonly wordsPerRecord: number) {
    this.words = new Int32Array(16 * wordsPerRecord);
    this.doubles = new Float64Array(this.words.buffer);
  }

  /** A record with arbitrary contents. */
  allocate(): number {
    const record = this.free;
    if (record === NONE) return this.append();
    this.free = this.words[record]!;
    return record;
  }

  release(record: number): void {
    this.words[record] = this.free;
    this.free = record;
  }

  private append(): number {
    if (this.end === this.words.length) {
      if (this.end >= 2 ** 30) throw new RangeError("More packets are under way than one agent can hold.");
      const words = new Int32Array(2 * this.end);
      words.set(this.words);
      this.words = words;
      this.doubles = new Float64Array(words.buffer);
    }
    this.end += this.wordsPerRecord;
    return this.end - this.wordsPerRecord;
  }
}
