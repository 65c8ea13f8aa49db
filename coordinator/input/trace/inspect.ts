import { NS_PER_SECOND } from "../../../shared/base/units.js";
import { hashText } from "../../../shared/maths/random.js";
import type { TraceFormat, TraceOptions } from "../../../shared/scenario/trace.js";
import { formatDate } from "./dates.js";
import { type Instant, nsBetween } from "./instant.js";
import { noRequests, withTrace } from "./open.js";
import { AmbiguousTimesError, type TraceSource } from "./source.js";

export { TRACE_FORMATS } from "../../../shared/scenario/trace.js";

/** What a trace holds. What it lacks is left out. */
export interface TraceSummary {
  kind: "trace";
  format: TraceFormat;
  requests: number;
  /** Distinct, as are `routers` and `clients`. */
  objects: number;
  routers?: number;
  clients?: number;
  /** Where the time, router, object, size and client come from. */
  columns: TraceSource["columns"];
  /** The earliest time: a date, or seconds. */
  start?: string | number;
  durationSeconds?: number;
  /** Requests whose time is before that of one above them. */
  outOfOrder?: number;
  meanSizeBytes?: number;
  notes: string[];
}

/** Counts distinct names by their hashes. A `Set` would take several times the memory, and ends at 2^24 entries. */
class DistinctNames {
  private hashes = new Float64Array(1024);
  private length = 0;

  add(name: string): void {
    if (name === "") return;
    if (this.length === this.hashes.length && this.count() > this.hashes.length / 2) {
      const grown = new Float64Array(2 * this.hashes.length);
      grown.set(this.hashes);
      this.hashes = grown;
    }
    this.hashes[this.length++] = hashText(name);
  }

  /** Also drops the repeats. */
  count(): number {
    const sorted = this.hashes.subarray(0, this.length).sort();
    this.length = 0;
    for (const hash of sorted) if (hash !== sorted[this.length - 1]) sorted[this.length++] = hash;
    return this.length;
  }
}

/** Reads a whole trace as a run would, and describes it. */
export async function inspectTrace(path: string, options: TraceOptions = {}): Promise<TraceSummary> {
  const inspect = (wantsTimes: boolean, notes: string[]): Promise<TraceSummary> =>
    withTrace(path, options, { wantsTimes, note: (line) => notes.push(line) }, async (source) => ({
      ...(await summarise(path, source)),
      notes,
    }));
  try {
    return await inspect(true, []);
  } catch (error) {
    // The rest can be told without the key that a run would need.
    if (error instanceof AmbiguousTimesError) return inspect(false, [error.message]);
    throw error;
  }
}

async function summarise(path: string, source: TraceSource): Promise<Omit<TraceSummary, "notes">> {
  const { format, columns, times } = source;
  const [objects, routers, clients] = [new DistinctNames(), new DistinctNames(), new DistinctNames()];
  let [requests, outOfOrder, sizedRequests, totalBytes] = [0, 0, 0, 0];
  let earliest: Instant | undefined;
  let latest: Instant | undefined;
  for await (const batch of source.batches) {
    for (const { object, router, client, time, sizeBytes } of batch) {
      requests++;
      objects.add(object);
      routers.add(router);
      clients.add(client);
      if (sizeBytes > 0) {
        sizedRequests++;
        totalBytes += sizeBytes;
      }
      if (!time) continue;
      if (!earliest || nsBetween(earliest, time) < 0) earliest = time;
      if (latest && nsBetween(latest, time) < 0) outOfOrder++;
      else latest = time;
    }
  }
  if (requests === 0) throw noRequests(path);
  return {
    kind: "trace",
    format,
    requests,
    objects: objects.count(),
    ...(columns.router && { routers: routers.count() }),
    ...(columns.client && { clients: clients.count() }),
    columns,
    ...(earliest && {
      start: times?.type === "dates" ? formatDate(earliest) : earliest.seconds + earliest.ns / NS_PER_SECOND,
      durationSeconds: nsBetween(earliest, latest!) / NS_PER_SECOND,
      outOfOrder,
    }),
    ...(sizedRequests > 0 && { meanSizeBytes: totalBytes / sizedRequests }),
  };
}
