import { InputError } from "../../../../shared/base/errors.js";
import { plural } from "../../../../shared/base/units.js";
import type { Row } from "../../text/table.js";
import type { ByteStream } from "../../text/text-stream.js";
import type { TraceFile, TraceRows } from "../model/source.js";
import { fixedLayout } from "./lines.js";

// Little-endian: the time in seconds (4 bytes), the object (8), its size (4), and the number of its next request (8).
const RECORD_BYTES = 24;
const [OBJECT_AT, SIZE_AT, NEXT_AT] = [4, 12, 16];
const NEVER = [-1n, 2n ** 63n - 1n];
const FARTHEST_NEXT = 2n ** 40n;
const FEWEST_TO_TELL = 8;

/** The format has no mark, but no other file has a later record's number, or a never, in the same place of each. */
export function isOracleGeneral(path: string, start: Buffer): boolean {
  const records = Math.floor(start.length / RECORD_BYTES);
  if (records < (/oracleGeneral/i.test(path) ? 1 : FEWEST_TO_TELL)) return false;
  for (let record = 0; record < records; record++) {
    const next = start.readBigInt64LE(record * RECORD_BYTES + NEXT_AT);
    if (!NEVER.includes(next) && (next <= record || next > FARTHEST_NEXT)) return false;
  }
  return true;
}

function rowsOf(bytes: Buffer, firstRecord: number): Row[] {
  const rows: Row[] = [];
  for (let at = 0; at + RECORD_BYTES <= bytes.length; at += RECORD_BYTES) {
    const cells = [bytes.readUInt32LE(at), bytes.readBigUInt64LE(at + OBJECT_AT), bytes.readUInt32LE(at + SIZE_AT)];
    rows.push({ line: firstRecord + rows.length, cells: cells.map(String) });
  }
  return rows;
}

/** libCacheSim's binary format. A record's number stands for its line. */
export function readOracleGeneral({ path, options, note }: TraceFile, { start, chunks }: ByteStream): TraceRows {
  const skipsEmpty = options.columns?.size !== "none" && rowsOf(start, 1).some(({ cells }) => cells[2] !== "0");
  async function* batches(): TraceRows["batches"] {
    let rest: Buffer = Buffer.alloc(0);
    let [records, empty] = [0, 0];
    for await (const chunk of chunks) {
      const bytes = Buffer.concat([rest, chunk]);
      const rows = rowsOf(bytes, records + 1);
      rest = bytes.subarray(rows.length * RECORD_BYTES);
      records += rows.length;
      const kept = skipsEmpty ? rows.filter(({ cells }) => cells[2] !== "0") : rows;
      empty += rows.length - kept.length;
      yield kept;
    }
    if (empty > 0)
      note(
        `${path}: skipped ${plural(empty, "record")} of size 0, as libCacheSim does. columns: { size: none } keeps them.`,
      );
    if (rest.length === 0) return;
    const problem = `ends in the middle of a record, after ${plural(records, "whole one")}.`;
    throw new InputError(
      `${path}: ${problem} Copy or download the file again, or set requests to take only the whole records.`,
    );
  }
  return {
    format: "oracle-general",
    layout: fixedLayout(["time", "object", "size"]),
    sample: rowsOf(start, 1),
    batches: batches(),
    timeUnit: "s",
  };
}
