import { NS_PER_SECOND } from "../../../shared/base/units.js";
import { hashText } from "../../../shared/maths/random.js";
import type { ColumnRole, TraceFormat, TraceOptions } from "../../../shared/scenario/trace.js";
import { formatDate } from "./dates.js";
import { DistinctHashes } from "./distinct.js";
import { VerdictCounter } from "./logged-cache.js";
import { type Instant, nsBetween } from "./model/instant.js";
import type { TraceRequest } from "./model/source.js";
import { AmbiguousTimesError, type TraceSource } from "./model/source.js";
import { withTrace } from "./open.js";

/** What a trace holds. What it lacks is left out. */
export interface TraceSummary {
  kind: "trace";
  format: TraceFormat;
  /** The server or the published trace whose layout it was found to have. */
  layout?: string;
  requests: number;
  /** Distinct, as are `routers` and `clients`, and only those that a cache could hold. */
  objects: number;
  /** The share of the requests that are the first for their object, which no cache can hit. */
  firstRequestShare: number;
  /** Requests that no cache could serve at all. */
  uncacheable?: number;
  routers?: number;
  clients?: number;
  /** The column that has each role. That of `object` is the path's, where a host or a query completes the name. */
  columns: TraceSource["columns"];
  unusedColumns: string[];
  /** The earliest time: a date, or seconds. */
  start?: string | number;
  durationSeconds?: number;
  /** Requests whose time is before that of one above them. */
  outOfOrder?: number;
  meanSizeBytes?: number;
  /** The share of all requests that the cache which wrote the trace calls hits. */
  loggedHitRatio?: number;
  firstRequests: UnderstoodRequest[];
  notes: string[];
}

/** A request as it was understood. Its `object` is the whole name, and its `time` that at which it came. */
export type UnderstoodRequest = Partial<Record<ColumnRole, string | number>> & { line: number; cacheable: boolean };

const REQUESTS_SHOWN = 3;

function understood(request: TraceRequest, { times }: TraceSource): UnderstoodRequest {
  const { line, row, object, part, client, time, sizeBytes, isCacheable } = request;
  const { request: _, ...texts } = request.textsIn(row);
  const isDate = times?.type === "dates";
  return {
    line,
    ...texts,
    ...(time &&
      times && {
        time: isDate
          ? new Date(1000 * time.seconds + time.ns / 1e6).toISOString()
          : time.seconds + time.ns / NS_PER_SECOND,
      }),
    object,
    ...(object !== texts.object && { path: texts.object }),
    ...(client !== "" && { client }),
    ...(sizeBytes > 0 && { size: sizeBytes }),
    ...(part.includes("-") && { range: part.trim() }),
    cacheable: isCacheable,
  };
}

/** Reads a whole trace as a run would, and describes it. */
export async function inspectTrace(path: string, options: TraceOptions = {}): Promise<TraceSummary> {
  const inspect = (wantsTimes: boolean, notes: string[]): Promise<TraceSummary> =>
    withTrace([path], options, { wantsTimes, note: (line) => notes.push(line) }, async (source) => ({
      ...(await summarise(source)),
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

async function summarise(source: TraceSource): Promise<Omit<TraceSummary, "notes">> {
  const { format, layoutName, columns, unusedColumns, times } = source;
  const firstRequests: UnderstoodRequest[] = [];
  const verdicts = columns.verdict === undefined ? undefined : new VerdictCounter();
  const [objects, routers, clients] = [new DistinctHashes(), new DistinctHashes(), new DistinctHashes()];
  let [requests, uncacheable, outOfOrder, sizedRequests, totalBytes] = [0, 0, 0, 0, 0];
  let earliest: Instant | undefined;
  let latest: Instant | undefined;
  for await (const batch of source.batches) {
    for (const request of batch) {
      const { object, part, router, client, time, sizeBytes, isCacheable } = request;
      if (requests++ < REQUESTS_SHOWN) firstRequests.push(understood(request, source));
      verdicts?.add(request);
      if (isCacheable) objects.add(hashText(object + part));
      else uncacheable++;
      if (router !== "") routers.add(hashText(router));
      if (client !== "") clients.add(hashText(client));
      if (sizeBytes > 0) {
        sizedRequests++;
        totalBytes += sizeBytes;
      }
      if (!time || !times) continue;
      if (!earliest || nsBetween(earliest, time) < 0) earliest = time;
      if (latest && nsBetween(latest, time) < 0) outOfOrder++;
      else latest = time;
    }
  }
  if (requests === 0) throw source.omissions.noRequests();
  return {
    kind: "trace",
    format,
    ...(layoutName && { layout: layoutName }),
    requests,
    objects: objects.size,
    firstRequestShare: objects.size / requests,
    ...(uncacheable > 0 && { uncacheable }),
    ...(columns.router && { routers: routers.size }),
    ...((columns.client || columns.forwarded) && { clients: clients.size }),
    columns,
    unusedColumns,
    ...(earliest && {
      start: times?.type === "dates" ? formatDate(earliest) : earliest.seconds + earliest.ns / NS_PER_SECOND,
      durationSeconds: nsBetween(earliest, latest!) / NS_PER_SECOND,
      outOfOrder,
    }),
    ...(sizedRequests > 0 && { meanSizeBytes: totalBytes / sizedRequests }),
    ...(verdicts && { loggedHitRatio: verdicts.counts.hits / requests }),
    firstRequests,
  };
}
