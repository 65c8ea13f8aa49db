import { InputError, KeyError } from "../../../shared/base/errors.js";
import { plural } from "../../../shared/base/units.js";
import type { TraceOptions } from "../../../shared/scenario/trace.js";
import { openBytes } from "../text/text-stream.js";
import { filesOf } from "./files.js";
import { readRows } from "./formats/detect.js";
import { Doubts } from "./model/doubts.js";
import { type Instant, nsBetween } from "./model/instant.js";
import { Omissions } from "./model/omissions.js";
import type { TraceFile, TraceSource } from "./model/source.js";
import { readRequests } from "./requests.js";

interface Reading extends Pick<TraceFile, "wantsTimes" | "note"> {
  /** Hears of each file that a pattern has matched. */
  onMatch?(path: string): void;
}

type Opened = { source: TraceSource | undefined; close(): Promise<void> };

/** Opens a trace of some files or patterns, in any format, for as long as `use` takes. */
export async function withTrace<Result>(
  paths: readonly string[],
  options: TraceOptions,
  { wantsTimes, note, onMatch }: Reading,
  use: (source: TraceSource) => Promise<Result>,
): Promise<Result> {
  if ([options.columns?.object].flat().includes("none")) {
    throw new KeyError(["columns", "object"], "a request needs its object. Give that column's heading or number.");
  }
  const name = nameOf(paths);
  const files: string[] = [];
  for (const path of paths) {
    const matches = await filesOf(path);
    if (matches[0] !== path) for (const match of matches) onMatch?.(match);
    files.push(...(matches.length > 1 ? await oldestFirst(matches, options) : matches));
  }
  const twice = files.find((path, place) => files.indexOf(path) < place);
  if (twice) throw new KeyError(["trace"], `names ${twice} twice, which would double its requests. Name it once.`);
  if (files.length > 1) note(`${name}: read ${plural(files.length, "file")}, from ${files[0]} to ${files.at(-1)}.`);

  const omissions = new Omissions(name, options);
  const doubts = new Doubts();
  const said = new Set<string>();
  let opened: Opened | undefined;
  let place = -1;
  /** Rotation leaves empty files, which are passed over. */
  async function openNext(): Promise<TraceSource | undefined> {
    while (++place < files.length) {
      const path = files[place]!;
      await opened?.close();
      // What was made of one file need not be said of each.
      const noteOnce = (line: string): void => {
        const words = line.replace(path, "");
        if (!said.has(words) || /^:\d|^: skipped/.test(words)) note(line);
        said.add(words);
      };
      opened = await open({ path, options, wantsTimes, note: noteOnce, omissions, doubts }, files.length > 1);
      if (opened.source) return opened.source;
    }
    return undefined;
  }
  async function* batches(first: TraceSource): TraceSource["batches"] {
    for (let source: TraceSource | undefined = first; source; source = await openNext()) {
      if (shapeOf(source) !== shapeOf(first)) {
        const problem = `has ${shapeOf(source)}, where the files before it have ${shapeOf(first)}.`;
        throw new InputError(`${files[place]}: ${problem} Leave it out, or set columns.`);
      }
      yield* source.batches;
    }
  }
  try {
    const first = await openNext();
    if (!first) throw omissions.noRequests();
    omissions.format = first.format;
    const result = await use({ ...first, batches: batches(first) });
    omissions.finish(note);
    doubts.finish(name, first, note);
    return result;
  } finally {
    await opened?.close();
  }
}

/** What messages call a trace. */
export function nameOf(paths: readonly string[]): string {
  return paths.length > 1 ? `${paths[0]} and ${paths.length - 1} more` : paths[0]!;
}

function shapeOf({ columns, times }: TraceSource): string {
  const { time, router, object, size = columns.length, client = columns.forwarded } = columns;
  const present = Object.entries({ time, router, object, size, client }).filter(([, heading]) => heading);
  return `the columns ${present.map(([column]) => column).join(", ")}${times ? ` (times as ${times.type})` : ""}`;
}

async function open(file: TraceFile, mayBeEmpty: boolean): Promise<Opened> {
  const bytes = await openBytes(file.path);
  try {
    const isEmpty = mayBeEmpty && bytes.start.toString("latin1").trim() === "";
    const rows = isEmpty ? undefined : await readRows(file, bytes);
    const hasRows = rows !== undefined && (!mayBeEmpty || rows.sample.length > 0 || rows.isLog === true);
    return { source: hasRows ? readRequests(file, rows) : undefined, close: bytes.close };
  } catch (error) {
    await bytes.close();
    throw error;
  }
}

/** By their first requests, if they have times: rotation gives the oldest log the highest number, and others the lowest. */
async function oldestFirst(paths: string[], options: TraceOptions): Promise<string[]> {
  const dated: { path: string; time: Instant }[] = [];
  for (const path of paths) {
    const omissions = new Omissions(path, options);
    const { source, close } = await open(
      { path, options, wantsTimes: false, note() {}, omissions, doubts: new Doubts() },
      true,
    );
    const time = source?.firstTime;
    await close();
    if (source && !time) return paths;
    dated.push({ path, time: time ?? { seconds: 0, ns: 0 } });
  }
  return dated.sort((a, b) => nsBetween(b.time, a.time)).map(({ path }) => path);
}
