import type { RecordKind } from "../../shared/plan/recording.js";
import { ROW_FIELDS, type RowBatch } from "../../shared/results/rows.js";
import { grown, NO_DOUBLES } from "../tables/columns.js";

const MOST_BATCH_ROWS = 2 ** 15;

/** Orders two rows of one time and key. Without a verdict they stay as they were added. */
type TieBreak = (values: Float64Array, row: number, other: number) => number;

/** The rows of one kind that have not been handed in. They are added in order of time. */
export class RowBuffer {
  values: Float64Array = NO_DOUBLES;
  /** The numbers of the first row here, and of the next to come, among all since time 0. */
  firstRow = 0;
  nextRow = 0;
  readonly width: number;

  constructor(readonly kind: RecordKind) {
    this.width = ROW_FIELDS[kind].length;
  }

  /** Where a row begins in `values`. */
  placeOf(row: number): number {
    return (row - this.firstRow) * this.width;
  }

  /** The fields come in the order of `ROW_FIELDS`. Those left out do not apply, or not yet. */
  add(fields: readonly number[]): void {
    const at = this.placeOf(this.nextRow++);
    if (at + this.width > this.values.length) this.values = grown(this.values, at + this.width);
    for (let field = 0; field < this.width; field++) this.values[at + field] = fields[field] ?? Number.NaN;
  }

  /** Takes out the rows before a time, in order. It gives at least one batch, which may be empty. */
  take(beforeNs: number, tieBreak?: TieBreak): RowBatch[] {
    const { kind, values, width } = this;
    const end = this.placeOf(this.nextRow);
    let taken = 0;
    while (taken < end && values[taken]! < beforeNs) {
      const from = taken;
      while (taken < end && values[taken] === values[from]) taken += width;
      if (taken > from + width) this.sort(from, taken, tieBreak);
    }
    const batches: RowBatch[] = [];
    for (let at = 0; at < taken || at === 0; at += MOST_BATCH_ROWS * width) {
      const part = values.slice(at, Math.min(taken, at + MOST_BATCH_ROWS * width));
      batches.push({ kind, firstRow: this.firstRow + at / width, values: part });
    }
    values.copyWithin(0, taken, end);
    this.firstRow += taken / width;
    return batches;
  }

  private sort(from: number, to: number, tieBreak: TieBreak | undefined): void {
    const { values, width } = this;
    const compare = (a: number, b: number): number => values[a + 1]! - values[b + 1]! || tieBreak?.(values, a, b) || 0;
    let inOrder = from + width;
    while (inOrder < to && compare(inOrder - width, inOrder) <= 0) inOrder += width;
    if (inOrder === to) return;
    const rows = Array.from({ length: (to - from) / width }, (_, row) => from + row * width).sort(compare);
    const before = values.slice(from, to);
    for (const [place, row] of rows.entries())
      values.set(before.subarray(row - from, row - from + width), from + place * width);
  }
}
