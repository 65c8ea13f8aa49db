import type { z } from "zod";
import { locateDataset, meansDataset } from "../coordinator/input/datasets/locate.js";
import { inspectTopology, looksLikeTopology, type TopologySummary } from "../coordinator/input/topology/inspect.js";
import { inspectTrace, type TraceSummary } from "../coordinator/input/trace/inspect.js";
import { formatPath, InputError, type KeyPath, suggest } from "../shared/base/errors.js";
import { parseValue, section } from "../shared/scenario/fields.js";
import { type LinkColumns, linkColumns, TOPOLOGY_FORMATS } from "../shared/scenario/topology.js";
import { TRACE_FORMATS, type TraceOptions, traceFields } from "../shared/scenario/trace.js";
import { inspectPresumedTrace } from "./checking/presumed-kind.js";

/** A format's name, and the keys of `demand` that say how to read a trace, or the `columns` of a table of links. */
export type InspectOptions = Omit<TraceOptions, "format" | "columns"> & {
  format?: string | undefined;
  columns?: TraceOptions["columns"] | LinkColumns;
};

/** Describes a topology file, a dataset or a trace, telling which it is from its content. */
export async function inspect(file: string, options: InspectOptions = {}): Promise<TopologySummary | TraceSummary> {
  const { format, ...reading } = options;
  const formats: string[] = [...new Set([...TOPOLOGY_FORMATS, ...TRACE_FORMATS])];
  if (format !== undefined && !formats.includes(format)) {
    throw new InputError(`unknown format "${format}". ${suggest(format, formats)}`);
  }
  if (format === undefined && /\.ya?ml$/i.test(file)) {
    throw new InputError(`${file}: inspect is for topologies and traces. For a scenario, use "cachefed check".`);
  }
  if (meansDataset(file, file)) return inspectTopology(locateDataset(file));
  if (Object.keys(reading.columns ?? {}).some((key) => key in linkColumns.shape)) {
    return inspectTopology(file, checked(section({ columns: linkColumns }), reading));
  }
  const topologyFormat = TOPOLOGY_FORMATS.find((name) => name === format);
  // A table can be either kind.
  const isTopology =
    format === undefined || format === "csv"
      ? Object.keys(reading).length === 0 && (await looksLikeTopology(file))
      : topologyFormat !== undefined;
  if (isTopology) return inspectTopology(file, { format: topologyFormat });

  if (Object.values(options).every((value) => value === undefined)) return inspectPresumedTrace(file);
  return inspectTrace(file, checked(section(traceFields), options));
}

function checked<Schema extends z.ZodType>(schema: Schema, options: unknown): z.output<Schema> {
  const parsed = parseValue(schema, options);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  const path = issue!.code === "unrecognized_keys" ? [...issue!.path, issue!.keys[0]] : issue!.path;
  throw new InputError(`${formatPath(path as KeyPath)}: ${issue!.message}`);
}
