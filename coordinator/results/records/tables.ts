import { NS_PER_MS, NS_PER_SECOND } from "../../../shared/base/units.js";
import type { Recording, RecordKind } from "../../../shared/plan/recording.js";
import { ACTIONS, DETAILS, FIRST_FAILURE, OUTCOMES, PACKET_KINDS } from "../../../shared/results/rows.js";
import { ORIGIN } from "../links.js";
import { cellOf } from "../output/csv.js";
import type { Legend } from "./legend.js";
import type { RowSource } from "./row-files.js";
import { seriesOf } from "./series.js";

export const RECORDS_FOLDER = "records";

/** What a run has recorded. */
export interface Records {
  recording: Recording;
  source: RowSource;
  legend: Legend;
}

export function recordFile(kind: RecordKind): string {
  return `${RECORDS_FOLDER}/${kind}.csv`;
}

const number = (value: number | undefined): string => (value === undefined || Number.isNaN(value) ? "" : String(value));
const nonce = (value: number): string => (Number.isNaN(value) ? "" : String(value >>> 0));
const span = ({ fromNs, toNs }: { fromNs: number; toNs: number }): string =>
  `${fromNs / NS_PER_SECOND},${toNs / NS_PER_SECOND}`;

function objectCells(legend: Legend, name: number): string {
  const [object, chunk] = Number.isNaN(name) ? [] : legend.objectOf(name);
  return `${cellOf(object)},${number(chunk)}`;
}

/** The numbers of the routers that are recorded. */
function recordedRouters({ recording: { routers, firstRouter, privateIsps }, legend }: Records): number[] {
  const chosen = routers && new Set(routers);
  const isPrivate = (router: number): boolean =>
    privateIsps.some((isp) => router >= firstRouter[isp]! && router < firstRouter[isp + 1]!);
  return [...legend.routers.keys()].filter((router) => chosen?.has(router) ?? !isPrivate(router));
}

/** The ports into which those routers send, and their origins. */
function recordedPorts(records: Records): number[] {
  const { routers, directions } = records.legend;
  const names = new Set(recordedRouters(records).map((router) => routers[router]));
  return [...directions.values()].flatMap(({ port, from, to }) => (names.has(from === ORIGIN ? to : from) ? port : []));
}

/** The lines of each kind's CSV file. */
export const RECORD_TABLES: Record<RecordKind, (records: Records) => Iterable<string>> = {
  *packets({ source, legend }) {
    const routers = legend.routers.map(cellOf);
    yield "timeNs,router,action,packet,detail,peer,object,chunk,name,nonce,request,hops,bytes,measured\n";
    for (const row of source.rows("packets")) {
      const what = `${ACTIONS[row.action]},${PACKET_KINDS[row.packet]},${DETAILS[row.detail] ?? ""},${cellOf(legend.peer(row.port))}`;
      const which = `${objectCells(legend, row.name)},${number(row.name)},${nonce(row.nonce)},${nonce(row.request)}`;
      yield `${row.timeNs},${routers[row.router]},${what},${which},${number(row.hops)},${number(row.bytes)},${row.measured}\n`;
    }
  },
  *requests({ source, legend, recording }) {
    const routers = legend.routers.map(cellOf);
    yield "timeNs,router,object,chunk,outcome,failure,delayNs,hops,tries,source,bytes,group,measured,name,request,objectId,objectBytes\n";
    for (const row of source.rows("requests")) {
      const outcome = row.outcome < FIRST_FAILURE ? `${OUTCOMES[row.outcome]},` : `failed,${OUTCOMES[row.outcome]}`;
      const how = `${number(row.delayNs)},${number(row.milliHops / 1000)},${row.tries},${cellOf(legend.source(row.source))}`;
      const rest = `${number(row.bytes)},${cellOf(recording.groups[row.group])},${row.measured},${row.name},${nonce(row.request)}`;
      const asked = `${row.timeNs},${routers[row.router]},${cellOf(legend.labelOf(row.objectId))},${row.chunk}`;
      yield `${asked},${outcome},${how},${rest},${row.objectId},${row.objectBytes}\n`;
    }
  },
  *routers(records) {
    const routers = records.legend.routers.map(cellOf);
    const fields = [
      ...["interests", "hits", "inserts", "evictions", "requests", "cacheHits", "failed"],
      ...["pitEntries", "storeEntries", "storeUsed"],
    ] as const;
    yield `fromSeconds,toSeconds,router,${fields}\n`;
    for (const step of seriesOf(records.source, "routers", recordedRouters(records), records.recording))
      yield `${span(step)},${routers[step.key]},${fields.map((field) => step.values[field])}\n`;
  },
  *links(records) {
    yield "fromSeconds,toSeconds,from,to,kind,interests,data,nacks,bytes,loadBps,peakQueueMs,drops\n";
    for (const step of seriesOf(records.source, "links", recordedPorts(records), records.recording)) {
      const { from, to, kind } = records.legend.directions.get(step.key)!;
      const { interests, data, nacks, bytes, peakQueueNs, drops } = step.values;
      const loadBps = (8 * bytes * NS_PER_SECOND) / (step.toNs - step.fromNs);
      yield `${span(step)},${cellOf(from)},${cellOf(to)},${kind},${[interests, data, nacks, bytes, loadBps, peakQueueNs / NS_PER_MS, drops]}\n`;
    }
  },
  *stores({ source, legend }) {
    const routers = legend.routers.map(cellOf);
    yield "router,object,chunk,name,bytes\n";
    for (const { router, name, bytes } of source.rows("stores"))
      yield `${routers[router]},${objectCells(legend, name)},${name},${bytes}\n`;
  },
};
