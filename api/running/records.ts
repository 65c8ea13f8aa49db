import { createHash } from "node:crypto";
import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { objectName } from "../../coordinator/input/trace/names.js";
import { checkFolder } from "../../coordinator/results/output/folder.js";
import type { Text } from "../../coordinator/results/output/json.js";
import { Legend, MOST_LABELS } from "../../coordinator/results/records/legend.js";
import { planRecording, type RecordOptions } from "../../coordinator/results/records/recording-plan.js";
import { RowFiles } from "../../coordinator/results/records/row-files.js";
import { RECORD_TABLES, RECORDS_FOLDER, type Records, recordFile } from "../../coordinator/results/records/tables.js";
import type { RunFolder } from "../../coordinator/run/recovery/run-folder.js";
import { formatCount } from "../../shared/base/units.js";
import { isPrivate } from "../../shared/plan/agent-plan.js";
import { RECORD_KINDS, type Recording } from "../../shared/plan/recording.js";
import type { Prepared } from "./prepare.js";

/** Gathers the traces' names for their objects, while a scenario is loaded. */
export class Labels {
  readonly byId = new Map<number, string>();
  areAllKnown = true;

  /** The ids of the objects that are `wanted`. One name has several: one for each part, and for each uncacheable request. */
  readonly wantedIds = new Set<number>();
  private readonly wanted: Set<string>;

  constructor(wanted: readonly (string | number)[] = []) {
    this.wanted = new Set(wanted.flatMap((name) => [String(name), objectName(String(name))]));
  }

  readonly add = (id: number, label: string): void => {
    if (this.wanted.size > 0 && this.wanted.has(label)) this.wantedIds.add(id);
    if (this.byId.has(id)) return;
    // A copy, or the whole block of text that it was cut from would be kept.
    if (this.byId.size < MOST_LABELS) this.byId.set(id, Buffer.from(label).toString());
    else this.areAllKnown = false;
  };
}

/** Has the agents of a prepared run record. */
export function addRecording({ world, plans, warn }: Prepared, options: RecordOptions, labels: Labels): Recording {
  const recording = planRecording(options, world, labels.wantedIds);
  for (const plan of plans) if (!isPrivate(plan)) plan.recording = recording;
  const hidden = recording.privateIsps.map((isp) => world.isps[isp]!.plan.name);
  if (hidden.length > 0) warn(`The records leave out what happens in ${hidden.join(", ")}: that is private.`);
  if (!labels.areAllKnown)
    warn(`The records name the first ${formatCount(MOST_LABELS)} objects of the traces, and give the rest by number.`);
  return recording;
}

export function checkRecordsFolder(out: string, { kinds }: Recording, inputs: ReadonlySet<string>): void {
  checkFolder(join(out, RECORDS_FOLDER), [], inputs);
  checkFolder(out, kinds.map(recordFile), inputs);
}

/** Where the rows of a run wait until it ends: beside its checkpoints. */
export function openRecords(
  { world, plans }: Prepared,
  recording: Recording,
  labels: Labels,
  folder: RunFolder,
): Records & { source: RowFiles } {
  const partition = createHash("sha256");
  for (const { shares } of plans) for (const { routerOwners } of shares) partition.update(routerOwners);
  const source = new RowFiles(folder.path, `${folder.runId}-${partition.digest("hex").slice(0, 8)}`);
  folder.beforeCheckpoint = () => source.sync();
  return { recording, source, legend: new Legend(world, labels.byId) };
}

/** For `writeFolder`. An earlier run's records go, unless this one has read them. */
export function* recordFiles(
  out: string,
  records: Records | undefined,
  inputs: ReadonlySet<string>,
): Generator<[string, Text | undefined]> {
  const read = new Set([...inputs].filter(existsSync).map((path) => realpathSync(path)));
  for (const kind of RECORD_KINDS) {
    const path = join(out, recordFile(kind));
    if (records?.recording.kinds.includes(kind)) yield [recordFile(kind), RECORD_TABLES[kind](records)];
    else if (existsSync(path) && !read.has(realpathSync(path))) yield [recordFile(kind), undefined];
  }
}
