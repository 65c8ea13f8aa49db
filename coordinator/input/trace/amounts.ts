// How many bytes a request was sent, and which.
import { MAX_SIZE_BYTES, show } from "../../../shared/scenario/fields.js";
import type { SizeMeaning } from "../../../shared/scenario/trace.js";
import type { Row, Table } from "../text/table.js";
import { sizeUnitBytes, type TableColumn } from "./model/headings.js";
import { NO_SIZE } from "./model/source.js";

/** A part of an object. */
export interface Part {
  /** What tells it from the object's other parts, such as `0-99`. */
  label: string;
  sizeBytes: number;
}

/** `Range: bytes=0-99`, which may leave either number out, and `Content-Range: bytes 0-99/500`. */
const HEADER = /^bytes[ =] ?(\d{0,16})-(\d{0,16})(?:\/(\d{1,16}|\*))?$/i;

export class Amounts {
  readonly hasRanges: boolean;
  /** The columns that can give a request's size, and their units. */
  private readonly sources: [TableColumn, number][];

  constructor(
    private readonly table: Table<TableColumn>,
    private readonly sizeOf: SizeMeaning,
  ) {
    this.hasRanges = table.has("range") || table.has("rangeEnd");
    const sent = (["size", "length"] as const).filter((role) => table.has(role));
    const roles = sent.length === 0 && table.has("objectSize") ? (["objectSize"] as const) : sent;
    this.sources = roles.map((role) => [role, sizeUnitBytes(table.heading(role))]);
  }

  /** An answer's length leaves the headers out, but is more than was sent after a HEAD or an abandoned download. */
  sizeIn(row: Row): number {
    let least = NO_SIZE;
    for (const [role, unitBytes] of this.sources) {
      const sizeBytes = this.bytesIn(row, role, unitBytes);
      if (least === NO_SIZE || (sizeBytes !== NO_SIZE && sizeBytes < least)) least = sizeBytes;
    }
    return least;
  }

  /** The part that a request asks for, "whole" if that is all of its object, or nothing if the row does not say. */
  partIn(row: Row, sizeBytes: number): Part | "whole" | undefined {
    const { table } = this;
    const text = table.text(row, "range");
    const [, first, last, total] = HEADER.exec(text) ?? [];
    // Several ranges, or the last bytes.
    if (/^bytes=/i.test(text) && !first) return { label: text.slice("bytes=".length), sizeBytes };
    const bound = (role: TableColumn): number => (table.text(row, role) === "-" ? -1 : (table.number(row, role) ?? -1));
    const [start, stated] = first
      ? [Number(first), last ? Number(last) : -1]
      : [bound("rangeStart"), bound("rangeEnd")];
    if (!Number.isInteger(start) || !Number.isInteger(stated) || start < 0) return undefined;

    const isSent = this.sizeOf !== "object";
    const ownBytes = this.bytesIn(row, "objectSize", sizeUnitBytes(table.heading("objectSize")));
    const objectBytes = Number(total) || (ownBytes === NO_SIZE && !isSent ? sizeBytes : ownBytes);
    if (stated < 0 && objectBytes === NO_SIZE) return start > 0 ? { label: `${start}-`, sizeBytes } : "whole";
    const lastByte = (objectBytes === NO_SIZE ? MAX_SIZE_BYTES : objectBytes) - 1;
    const end = stated < 0 ? lastByte : Math.min(stated, lastByte);
    if (end < start) return undefined;
    if (start === 0 && end === lastByte) return "whole";
    return { label: `${start}-${end}`, sizeBytes: isSent && sizeBytes !== NO_SIZE ? sizeBytes : end - start + 1 };
  }

  private bytesIn(row: Row, role: TableColumn, unitBytes: number): number {
    const { table } = this;
    const text = table.text(row, role);
    if (text === "" || text === "-") return NO_SIZE;
    const size = table.number(row, role)! * unitBytes;
    // A fraction of a byte betrays another unit, or thousands set off by a point.
    if (size < 0 || size > MAX_SIZE_BYTES || (unitBytes === 1 && !Number.isInteger(size))) {
      const remedy = `Mend it, or set columns: { ${role}: none }.`;
      throw table.error(row, `expected a size in whole bytes, up to 1000 TB, found ${show(text)}. ${remedy}`);
    }
    return Math.round(size) || NO_SIZE;
  }
}
