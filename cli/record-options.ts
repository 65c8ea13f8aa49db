import type { Command } from "commander";
import type { RunOptions } from "../api/running/conduct.js";
import { InputError } from "../shared/base/errors.js";
import { RECORD_KINDS } from "../shared/plan/recording.js";
import { repeated, seconds } from "./options.js";

export interface RecordFlags {
  record?: string[];
  recordObject?: string[];
  recordRouter?: string[];
  recordFrom?: number;
  recordUntil?: number;
  recordEvery?: number;
}

export function withRecordOptions(command: Command): Command {
  const listed = (text: string, earlier: string[] = []): string[] => [
    ...earlier,
    ...text.split(",").map((kind) => kind.trim()),
  ];
  return command
    .option("--record <kinds>", `with --out, also write CSV files of some of ${RECORD_KINDS.join(",")}, or all`, listed)
    .option("--record-object <object>", "record only this object (repeatable)", repeated)
    .option("--record-router <name>", "record only this router or ISP (repeatable)", repeated)
    .option("--record-from <time>", "record only from this simulated time on", seconds)
    .option("--record-until <time>", "record only before this simulated time", seconds)
    .option(
      "--record-every <time>",
      "sample the time series of routers and links this often (default: about 1% of the run)",
      seconds,
    );
}

export function recordOptions(flags: RecordFlags): RunOptions["record"] {
  const narrowing = {
    objects: flags.recordObject,
    routers: flags.recordRouter,
    fromSeconds: flags.recordFrom,
    untilSeconds: flags.recordUntil,
    everySeconds: flags.recordEvery,
  };
  if (flags.record) return { kinds: flags.record, ...narrowing };
  if (Object.values(narrowing).every((value) => value === undefined)) return undefined;
  throw new InputError(
    "The --record-* flags only narrow a recording. Say what to record too, such as with --record packets.",
  );
}
