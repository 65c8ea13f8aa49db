import { resolve } from "node:path";
import { KeyError } from "../../../shared/base/errors.js";
import { formatCount, plural } from "../../../shared/base/units.js";
import { hashKey, hashText } from "../../../shared/maths/random.js";
import { uncacheableObject } from "../../../shared/plan/names.js";
import { FIRST_TRACE_OBJECT, FIRST_UNCACHEABLE_OBJECT } from "../../../shared/plan/trace-block.js";
import type { TraceSpec } from "../../../shared/scenario/trace.js";
import type { LoadContext } from "../text/context.js";
import { lineError } from "../text/file-errors.js";
import { createDealer, type TraceRouters } from "./dealer.js";
import { VerdictCounter } from "./logged-cache.js";
import type { TraceSource } from "./model/source.js";
import { nameOf, withTrace } from "./open.js";
import { type Schedule, ScheduleByTime, scheduleByRate } from "./schedule.js";
import { SizeChanges } from "./size-changes.js";
import { Spool } from "./spool.js";
import type { SpooledTrace } from "./spooled-trace.js";

/** 32 GB of spool. */
const MAX_REQUESTS = 1e9;

/** Reads a trace once, checks it and puts it in order. `KeyError`s name keys below `demand`. The caller closes it. */
export async function loadTrace(spec: TraceSpec, routers: TraceRouters, context: LoadContext): Promise<SpooledTrace> {
  if (spec.rate !== undefined && spec.speed !== undefined)
    throw new KeyError(["speed"], "cannot go with rate, which replaces the trace's times. Remove one.");
  const paths = [spec.trace].flat().map((file) => context.locate(file));
  const path = nameOf(paths);
  const note = (line: string): void => context.note(line);
  const spool = new Spool(routers.names.length);

  const uncacheableKey = hashKey(0, "uncacheable", context.isp);
  let schedule: Schedule | undefined;

  async function fill(source: TraceSource): Promise<void> {
    schedule = createSchedule(path, spec, source, spool, note);
    const dealer = createDealer(path, spec, source, routers, context);
    const sizes = new SizeChanges();
    const verdicts = source.columns.verdict === undefined ? undefined : new VerdictCounter();
    spool.sizeOf = source.sizeOf;
    spool.loggedCache = verdicts?.counts;
    let [taken, othersRequests] = [0, 0];
    reading: for await (const batch of source.batches) {
      for (const request of batch) {
        if (taken === MAX_REQUESTS) {
          const problem = `a trace holds at most ${formatCount(MAX_REQUESTS)} requests. Set requests to take fewer.`;
          throw lineError(request.path, request.line, problem);
        }
        // A run's own record has the requests of all ISPs.
        if (request.id !== undefined && !request.router.startsWith(`${context.isp}/`.normalize())) {
          othersRequests++;
          continue;
        }
        const object =
          request.id ??
          (request.isCacheable
            ? FIRST_TRACE_OBJECT + hashText(request.object + request.part)
            : uncacheableObject(uncacheableKey, taken));
        if (object >= FIRST_UNCACHEABLE_OBJECT) context.onObject?.(object, request.object);
        else spool.asksForCatalog = true;
        if (request.isCacheable) sizes.add(object, request);
        verdicts?.add(request);
        schedule.add(request, dealer.deal(request), object);
        if (++taken === spec.requests) break reading;
      }
      context.progress?.(
        `reading ${nameOf([spec.trace].flat())}: ${plural(taken, "request")}`,
        taken / (spec.requests ?? Infinity),
      );
    }
    if (taken === 0 && othersRequests === 0) throw source.omissions.noRequests();
    if (taken === 0) note(`${path}: has no request of ${context.isp}, which therefore has no demand.`);
    sizes.finish(source.sizeOf, note);
    dealer.finish?.();
    schedule.finish();
    if (taken < (spec.requests ?? 0))
      note(`${path}: holds only ${plural(taken, "request")}, fewer than demand.requests asks for.`);
  }

  try {
    const onMatch = (match: string): void => void context.locate(resolve(match));
    await withTrace(paths, spec, { wantsTimes: spec.rate === undefined, note, onMatch }, fill);
    return spool;
  } catch (error) {
    spool.close();
    throw error;
  } finally {
    schedule?.close?.();
  }
}

function createSchedule(
  path: string,
  spec: TraceSpec,
  source: TraceSource,
  spool: Spool,
  note: (line: string) => void,
): Schedule {
  if (source.times) return new ScheduleByTime(path, spec, source.times, spool, note);
  if (spec.rate === undefined) {
    const mapping = source.format !== "names" ? ", or set columns: { time: HEADING }" : "";
    throw new KeyError(["rate"], `is missing, and ${path} gives no times. Add it, in requests per second${mapping}.`);
  }
  if (source.columns.time) note(`${path}: its times are not used, as rate spaces the requests.`);
  return scheduleByRate(path, spec.rate, spool, note);
}
