import { grown, NO_WORDS } from "../../tables/columns.js";

/** Follows the count at one rank, such as the highest, while counts rise by one or go altogether. */
export class RankedCounts {
  /** From 1, which is the highest. */
  rank = 1;
  private entriesByCount = NO_WORDS;
  /** Where the rank was last found, and how many entries have more. The next search starts there. */
  private count = 1;
  private above = 0;

  /** An entry's count has risen by one, to this. */
  raise(count: number): void {
    if (count >= this.entriesByCount.length) this.entriesByCount = grown(this.entriesByCount, count);
    if (count > 1) this.entriesByCount[count - 1]!--;
    this.entriesByCount[count]!++;
    if (count === this.count + 1) this.above++;
  }

  remove(count: number): void {
    this.entriesByCount[count]!--;
    if (count > this.count) this.above--;
  }

  /** 1 if there are fewer entries than the rank. */
  countAtRank(): number {
    const { entriesByCount, rank } = this;
    while (this.above >= rank) this.above -= entriesByCount[++this.count]!;
    while (this.count > 1 && this.above + entriesByCount[this.count]! < rank) {
      this.above += entriesByCount[this.count--]!;
    }
    return this.count;
  }
}
