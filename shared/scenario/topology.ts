import { z } from "zod";
import { suggest } from "../base/errors.js";
import { formatCount } from "../base/units.js";
import {
  bandwidth,
  byType,
  capacity,
  duration,
  filePath,
  isMapping,
  label,
  lossRate,
  oneOf,
  oneOrList,
  section,
  show,
} from "./fields.js";

/** The most routers in one map. */
export const MAX_ROUTERS = 1_000_000;
/** The most links in one map, or between the ISPs of one internet. */
export const MAX_LINKS = 5_000_000;
/** Cities are compared pair by pair. */
const MAX_CITIES = 2_000;

/** What `format:` may name. */
export const TOPOLOGY_FORMATS = [
  "csv",
  "graphml",
  "gml",
  "rocketfuel-intra",
  "rocketfuel-cch",
  "ndnsim",
  "minindn",
  "brite",
  "sndlib-xml",
  "sndlib-native",
  "caida",
  "ned",
  "dot",
  "repetita",
  "inet",
  "node-link",
  "edgelist",
  "gexf",
  "ndn-testbed",
] as const;
export type TopologyFormatName = (typeof TOPOLOGY_FORMATS)[number];

/** The keys that replace what a map says of its links. */
export const linkOverrides = {
  delay: duration.optional().describe("The one-way delay of every link"),
  bandwidth: oneOf(
    (value) => (value === "unlimited" ? z.literal("unlimited") : bandwidth),
    () => [bandwidth, z.literal("unlimited")],
  )
    .optional()
    .describe("The bandwidth of every link, or unlimited"),
  queue: capacity.optional().describe("The capacity of every link's queue"),
  loss: lossRate.optional().describe("The chance that a link loses a packet"),
};
export type LinkOverrides = z.output<z.ZodObject<typeof linkOverrides>>;

/** A generator's own seed. */
export const ownSeed = z.int().optional().describe("Fixes the map, whatever the scenario's seed");

const routers = z.int().min(1).max(MAX_ROUTERS).describe("How many routers, named r1, r2, ...");

const isp = section({
  type: z.literal("isp"),
  routers,
  links: z.int().min(0).max(MAX_LINKS).optional().describe("How many links; by default 1.5 for each router"),
  cities: z
    .int()
    .min(1)
    .max(MAX_CITIES)
    .optional()
    .describe("How many cities; by default twice the square root of the routers"),
  seed: ownSeed,
  ...linkOverrides,
}).superRefine(({ routers, links, cities }, context) => {
  const refuse = (key: string, message: string): void => context.addIssue({ code: "custom", path: [key], message });
  const pairs = (routers * (routers - 1)) / 2;
  if (links !== undefined && (links < routers - 1 || links > pairs)) {
    const range = `${formatCount(routers - 1)} to ${formatCount(pairs)}`;
    refuse("links", `a connected map of ${formatCount(routers)} routers has ${range} links, found ${links}.`);
  }
  if (cities !== undefined && cities > routers) {
    refuse("cities", `must be at most ${routers}, as every city has a router; found ${cities}.`);
  }
});

/** The generators of one ISP's map, by their `type`. */
export const TOPOLOGY_GENERATORS = {
  line: section({ type: z.literal("line"), routers, ...linkOverrides }).describe("A chain from r1 to the last router"),
  ring: section({ type: z.literal("ring"), routers, ...linkOverrides }).describe("A chain whose ends are joined"),
  tree: section({
    type: z.literal("tree"),
    routers,
    branching: z.int().min(1).default(2).describe("The children of each router"),
    ...linkOverrides,
  }).describe("A tree below r1, filled level by level, with the roles root, inner and leaf"),
  grid: section({
    type: z.literal("grid"),
    routers,
    columns: z.int().min(1).optional().describe("The routers in a row; by default the square root, rounded up"),
    ...linkOverrides,
  }).describe("A lattice, filled row by row"),
  isp: isp.describe("Backbone routers (bb) in cities, access routers (gw) around them, and delays from distance"),
};
const generator = byType("generator", TOPOLOGY_GENERATORS);
export type GeneratorSpec = z.output<typeof generator>;

const names = oneOrList(label).optional();

const keep = section({
  role: names.describe("Their role, or a list of roles"),
  name: names.describe("Their name, or a list of names, in which * is any text"),
}).refine(
  ({ role, name }) => role !== undefined || name !== undefined,
  "needs role or name, such as { role: [bb, gw] }.",
);
/** Which of a file's routers stay. */
export type KeepSpec = z.output<typeof keep>;

const column = oneOf(
  (value) => (typeof value === "number" ? z.int().min(1) : label),
  () => [z.string(), z.int().min(1)],
);
const about = (what: string): string => `The column of ${what}: a heading, or a number from 1`;
const end = column.refine((choice) => choice !== "none", "a link needs both ends. Give a heading or a number.");

/** Where a table of links has what: a heading, a number from 1, or `none` to ignore the column that it has. */
export const linkColumns = section({
  from: end.optional().describe(about("one end")),
  to: end.optional().describe(about("the other end")),
  delay: column.optional().describe(about("delays")),
  weight: column.optional().describe(about("IGP weights")),
  bandwidth: column.optional().describe(about("bandwidths")),
  queue: column.optional().describe(about("queues")),
  length: column.optional().describe(about("distances")),
  loss: column.optional().describe(about("loss rates")),
});
export type LinkColumns = z.output<typeof linkColumns>;

const importOptions = {
  keep: keep
    .optional()
    .describe(
      "Keeps only the routers that match `{ role, name }`. Each is a value or a list, and `*` in a name matches any text",
    ),
  defaultDelay: duration
    .optional()
    .describe("The delay of links for which the file gives neither a delay nor a distance; `1ms` by default"),
  ...linkOverrides,
};
const fromFile = section({
  file: filePath.describe("The path of the map's file"),
  format: z.enum(TOPOLOGY_FORMATS).optional().describe("The file's format; by default detected"),
  columns: linkColumns
    .optional()
    .describe("Which column of a table holds what: a heading, a number from 1, or `none` to ignore the column"),
  ...importOptions,
});
const fromDataset = section({
  dataset: label.describe("A public map that `cachefed list datasets` names, such as `rocketfuel/3967`"),
  ...importOptions,
});

const linkMapping = section({
  from: label.describe("The router at one end"),
  to: label.describe("The router at the other end"),
  delay: duration.optional().describe("The one-way delay; `1ms` by default"),
  weight: z
    .number()
    .min(0)
    .optional()
    .describe("The IGP weight that routes follow; by default the delay in milliseconds"),
  bandwidth: bandwidth.optional().describe("The bandwidth in each direction; unlimited by default"),
  queue: capacity.optional().describe("The queue's capacity, in packets or bytes; 1,000 packets by default"),
  loss: lossRate.optional().describe("The chance that it loses a packet"),
});
const linkList = z
  .tuple([label, label, duration.optional()])
  .transform(([from, to, delay]): z.output<typeof linkMapping> => ({ from, to, delay }));
const link = oneOf(
  (value) => {
    if (isMapping(value)) return linkMapping;
    if (Array.isArray(value) && (value.length === 2 || value.length === 3)) return linkList;
    const found = Array.isArray(value) ? `a list of ${value.length}` : show(value);
    return `expected [r1, r2, 5ms] or { from, to, delay, weight, bandwidth, queue, loss }, found ${found}.`;
  },
  () => [linkList, linkMapping],
);
const fromLinks = section({
  links: z
    .array(link)
    .min(1, "must not be empty. For a single router, use { type: line, routers: 1 }.")
    .max(MAX_LINKS)
    .describe("A list of links, each `[r1, r2, 5ms]` or `{ from, to, delay, weight, bandwidth, queue, loss }`"),
  ...linkOverrides,
});
export type LinksSpec = z.output<typeof fromLinks>;

const bareFile = filePath.transform((file): z.output<typeof fromFile> => ({ file }));

const SOURCE_KEYS = ["file", "dataset", "links", "type"];

/** One ISP's map: a file, a dataset, typed-in links or a generator. */
export const topologySchema = oneOf(
  (value) => {
    if (typeof value === "string") return bareFile;
    const expected = "expected { file }, { dataset }, { links } or a generator such as { type: line, routers: 5 }";
    if (!isMapping(value)) return `${expected}, found ${show(value)}.`;
    if ("file" in value) return fromFile;
    if ("dataset" in value) return fromDataset;
    if ("type" in value || "routers" in value) return generator;
    if ("links" in value) return fromLinks;
    const [key] = Object.keys(value);
    return key === undefined ? `${expected}.` : `${expected}, found the key "${key}". ${suggest(key, SOURCE_KEYS)}`;
  },
  () => [generator, fromLinks, fromFile, fromDataset, bareFile],
);
export type TopologySpec = z.output<typeof topologySchema>;
