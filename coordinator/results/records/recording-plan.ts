import { InputError, suggest } from "../../../shared/base/errors.js";
import { formatTime, MAX_TIME_NS, NS_PER_SECOND } from "../../../shared/base/units.js";
import { hashText } from "../../../shared/maths/random.js";
import { firstNameOf, MAX_CHUNKS } from "../../../shared/plan/names.js";
import { RECORD_KINDS, type Recording, type RecordKind } from "../../../shared/plan/recording.js";
import { FIRST_TRACE_OBJECT, FIRST_UNCACHEABLE_OBJECT } from "../../../shared/plan/trace-block.js";
import { groupsOf } from "../../../shared/scenario/workload.js";
import { expectedEndNs, type World } from "../../world/world.js";

const USUAL_INTERVALS = 100;
export const MOST_INTERVALS = 1e6;

/** What a run is to record beside its results. */
export interface RecordOptions {
  /** Of `packets`, `requests`, `routers`, `links` and `stores`; or `all`. */
  kinds: readonly string[];
  /** Only these objects: ids in the catalogue, or names as a trace has them. */
  objects?: readonly (string | number)[] | undefined;
  /** Only these routers, such as `A/r1`, or those of these ISPs. */
  routers?: readonly string[] | undefined;
  /** Only this span of simulated time. */
  fromSeconds?: number | undefined;
  untilSeconds?: number | undefined;
  /** The interval of the time series. By default it is about a hundredth of the run. */
  everySeconds?: number | undefined;
}

/** Checks what was asked for against the world. `traceIds` are those under which its traces have the `objects`. */
export function planRecording(options: RecordOptions, world: World, traceIds: Iterable<number> = []): Recording {
  const fromNs = timeOf(options.fromSeconds ?? 0, "start");
  const untilNs = options.untilSeconds === undefined ? Number.POSITIVE_INFINITY : timeOf(options.untilSeconds, "end");
  if (untilNs <= fromNs)
    throw new InputError("A recording must end after it starts. Make --record-until later than --record-from.");
  const numbering = numberingOf(world);
  return {
    kinds: kindsOf(options.kinds),
    ...numbering,
    routers: options.routers?.flatMap((name) => routersCalled(name, world, numbering.firstRouter)),
    names:
      options.objects && namesOf([...options.objects.map(String).flatMap(idsOf), ...traceIds], world.settings.stride),
    fromNs,
    untilNs,
    series: seriesOf(world, options.everySeconds, fromNs, untilNs),
  };
}

/** For a live run, which keeps only the rows of the requests that people follow. */
export function liveRecording(world: World): Recording {
  const always = { fromNs: 0, untilNs: Number.POSITIVE_INFINITY };
  return { kinds: [], isLive: true, ...numberingOf(world), ...always, series: { fromNs: 0, everyNs: MAX_TIME_NS } };
}

/** How rows name routers and groups. */
function numberingOf({ isps, changes }: World): Pick<Recording, "firstRouter" | "privateIsps" | "groups"> {
  const firstRouter = [0];
  for (const { plan } of isps) firstRouter.push(firstRouter.at(-1)! + plan.routerNames.length);
  const demands = [...isps.map(({ plan }) => plan), ...changes].flatMap((each) =>
    "demand" in each ? groupsOf(each.demand) : [],
  );
  return {
    firstRouter,
    privateIsps: isps.flatMap(({ plan }) => (plan.isPrivate ? plan.index : [])),
    groups: [...new Set(demands.flatMap(({ name }) => name ?? []))],
  };
}

function kindsOf(asked: readonly string[]): RecordKind[] {
  const known = [...RECORD_KINDS, "all"];
  const unknown = asked.length === 0 ? "" : asked.find((kind) => !known.includes(kind));
  if (unknown !== undefined) throw new InputError(`--record: unknown kind "${unknown}". ${suggest(unknown, known)}`);
  return RECORD_KINDS.filter((kind) => asked.includes(kind) || asked.includes("all"));
}

function timeOf(seconds: number, what: string): number {
  const ns = Math.round(seconds * NS_PER_SECOND);
  if (ns >= 0 && ns <= MAX_TIME_NS) return ns;
  throw new InputError(`The ${what} of a recording must lie between 0 and 104 days, not at ${seconds} s.`);
}

function routersCalled(name: string, { isps }: World, firstRouter: readonly number[]): number[] {
  const [ispName] = name.split("/");
  const isp = isps.find(({ plan }) => plan.name === ispName);
  if (isp?.plan.isPrivate) throw new InputError(`${ispName} is private, so nothing can be recorded at its routers.`);
  const router = isp?.map.indexOf.get(name.slice(ispName!.length + 1));
  if (isp && name === ispName) return isp.plan.routerNames.map((_, index) => firstRouter[isp.plan.index]! + index);
  if (isp && router !== undefined) return [firstRouter[isp.plan.index]! + router];
  const all = (isp ? [isp] : isps).flatMap(({ plan }) => [
    plan.name,
    ...plan.routerNames.map((own) => `${plan.name}/${own}`),
  ]);
  throw new InputError(`The scenario has no router or ISP "${name}". ${suggest(name, all)}`);
}

/** Digits may be an id, or a trace's name for an object. */
function idsOf(object: string): number[] {
  return [FIRST_TRACE_OBJECT + hashText(object), ...(/^\d{1,16}$/.test(object) ? [Number(object)] : [])];
}

function namesOf(ids: readonly number[], stride: number): NonNullable<Recording["names"]> {
  const spans = [...new Set(ids)].map((id) => {
    const from = firstNameOf(id, stride);
    return { from, to: from + (stride === 1 || id < FIRST_UNCACHEABLE_OBJECT ? stride : MAX_CHUNKS) };
  });
  return spans.sort((a, b) => a.from - b.from);
}

/** Nothing is counted during the warm-up, so the series start after it. */
function seriesOf(
  world: World,
  everySeconds: number | undefined,
  spanFromNs: number,
  untilNs: number,
): Recording["series"] {
  const { settings, isps } = world;
  const measuredFromNs = isps.some(({ plan }) => plan.isPrivate) ? settings.warmupNs : settings.measuring.fromNs;
  const spanNs = Math.min(untilNs, expectedEndNs(world)) - Math.max(measuredFromNs, spanFromNs);
  const wantedNs = Math.max(1000, (spanNs > 0 ? spanNs : settings.forwarding.lifetime) / USUAL_INTERVALS);
  const power = 10 ** Math.floor(Math.log10(wantedNs));
  const everyNs =
    everySeconds === undefined
      ? power * [5, 2, 1].find((step) => step * power <= wantedNs)!
      : timeOf(everySeconds, "interval");
  if (everyNs === 0 || spanNs / everyNs > MOST_INTERVALS / 2)
    throw new InputError(
      `--record-every: ${formatTime(everyNs)} gives too many intervals. Lengthen it, or record a shorter span.`,
    );
  // An interval before the span takes up what was counted until then.
  return { fromNs: spanFromNs > measuredFromNs ? spanFromNs - everyNs : measuredFromNs, everyNs };
}
