import { closeSync, constants, fstatSync, fsyncSync, mkdirSync, openSync, readSync, writeSync } from "node:fs";
import { join } from "node:path";
import { messageOf, RunError } from "../../../shared/base/errors.js";
import type { RecordKind } from "../../../shared/plan/recording.js";
import { ROW_FIELDS, type Row, type RowBatch } from "../../../shared/results/rows.js";

const ROWS_PER_READ = 2048;

/** Rows of each kind, in their final order. */
export interface RowSource {
  /** It gives one object again and again, with each row's fields. */
  rows<Kind extends RecordKind>(kind: Kind): Iterable<Row<Kind>>;
}

/**
 * Keeps each agent's rows on disk until the run ends. An agent's rows are the same in every attempt, and each batch says
 * where it belongs, so those from before a checkpoint serve the run that goes on from there.
 */
export class RowFiles implements RowSource {
  /** By kind and agent: how many rows there are, as of the last batch. */
  private readonly counts = new Map<RecordKind, Map<number, number>>();
  private readonly unsynced = new Set<string>();

  /** `prefix` sets them apart from those of any other run or partition. */
  constructor(
    private readonly folder: string,
    private readonly prefix: string,
  ) {}

  keep(agent: number, { kind, firstRow, values }: RowBatch): void {
    const rowBytes = ROW_FIELDS[kind].length * values.BYTES_PER_ELEMENT;
    const path = this.pathOf(agent, kind);
    this.using(path, (file) => {
      if (fstatSync(file).size < firstRow * rowBytes)
        throw new Error("what was recorded before the checkpoint is gone. Start the run again");
      for (let done = 0; done < values.byteLength; )
        done += writeSync(file, values, done, values.byteLength - done, firstRow * rowBytes + done);
    });
    this.unsynced.add(path);
    const counts = this.counts.get(kind) ?? new Map<number, number>();
    this.counts.set(kind, counts.set(agent, firstRow + values.byteLength / rowBytes));
  }

  /** Before a checkpoint, which counts on them. */
  sync(): void {
    for (const path of this.unsynced) this.using(path, fsyncSync);
    this.unsynced.clear();
  }

  *rows<Kind extends RecordKind>(kind: Kind): Generator<Row<Kind>> {
    const fields = ROW_FIELDS[kind];
    const readers = [...(this.counts.get(kind) ?? [])].map(
      ([agent, rows]) =>
        new Reader(rows, fields.length, (into, at) =>
          this.using(this.pathOf(agent, kind), (file) => readSync(file, into, 0, into.byteLength, at)),
        ),
    );
    const row = Object.fromEntries(fields.map((field) => [field, 0])) as Record<string, number>;
    for (let open = readers.filter((reader) => reader.advance()); open.length > 0; ) {
      let first = open[0]!;
      for (const reader of open)
        if ((reader.field(0) - first.field(0) || reader.field(1) - first.field(1)) < 0) first = reader;
      for (let field = 0; field < fields.length; field++) row[fields[field]!] = first.field(field);
      yield row as Row<Kind>;
      if (!first.advance()) open = open.filter((reader) => reader !== first);
    }
  }

  private pathOf(agent: number, kind: RecordKind): string {
    return join(this.folder, `${this.prefix}-${agent + 1}-${kind}.rows`);
  }

  /** No file stays open: there can be over a thousand. */
  private using(path: string, work: (file: number) => unknown): void {
    let file: number | undefined;
    try {
      mkdirSync(this.folder, { recursive: true });
      file = openSync(path, constants.O_RDWR | constants.O_CREAT);
      work(file);
    } catch (error) {
      throw new RunError(`Cannot keep the records in ${this.folder}: ${messageOf(error)}.`, { cause: error });
    } finally {
      if (file !== undefined) closeSync(file);
    }
  }
}

class Reader {
  private row = -1;
  private readonly block: Float64Array;

  constructor(
    private readonly rows: number,
    private readonly width: number,
    private readonly read: (into: Float64Array, atByte: number) => void,
  ) {
    this.block = new Float64Array(ROWS_PER_READ * width);
  }

  /** False after the last row. */
  advance(): boolean {
    const { block } = this;
    if (++this.row >= this.rows) return false;
    if (this.row % ROWS_PER_READ === 0) this.read(block, this.row * this.width * block.BYTES_PER_ELEMENT);
    return true;
  }

  field(place: number): number {
    return this.block[(this.row % ROWS_PER_READ) * this.width + place]!;
  }
}
