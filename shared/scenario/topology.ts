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
] as const;
export type TopologyFormatName = (typeof TOPOLOGY_FORMATS)[number];

/** The keys that replace what a map says of its links. */
export const linkOverrides = {
  delay: duration.optional().describe("The one-way delay of every link"),
  bandwidth: oneOf((value) => (value === "unlimited" ? z.literal("unlimited") : bandwidth))
    .optional()
    .describe("The bandwidth of every link, or unlimited"),
  queue: capacity.optional().describe("The queue of every link, in packets or bytes"),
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

const oneOrMore = oneOf((value) => (Array.isArray(value) ? z.array(label).min(1) : label.transform((one) => [one])));

const keep = section({ role: oneOrMore.optional(), name: oneOrMore.optional() }).refine(
  ({ role, name }) => role !== undefined || name !== undefined,
  "needs role or name, such as { role: [bb, gw] }.",
);
/** Which of a file's routers stay. */
export type KeepSpec = z.output<typeof keep>;

const column = oneOf((value) => (typeof value === "number" ? z.int().min(1) : label));
const end = column.refine((choice) => choice !== "none", "a link needs both ends. Give a heading or a number.");

/** Where a table of links has what: a heading, a number from 1, or `none` to ignore the column that it has. */
export const linkColumns = section({
  from: end.optional(),
  to: end.optional(),
  delay: column.optional(),
  weight: column.optional(),
  bandwidth: column.optional(),
  queue: column.optional(),
  length: column.optional(),
  loss: column.optional(),
});
export type LinkColumns = z.output<typeof linkColumns>;

const importOptions = { keep: keep.optional(), defaultDelay: duration.optional(), ...linkOverrides };
const fromFile = section({
  file: filePath,
  format: z.enum(TOPOLOGY_FORMATS).optional(),
  columns: linkColumns.optional(),
  ...importOptions,
});
const fromDataset = section({ dataset: label, ...importOptions });

const linkMapping = section({
  from: label,
  to: label,
  delay: duration.optional(),
  weight: z.number().min(0).optional(),
  bandwidth: bandwidth.optional(),
  queue: capacity.optional(),
  loss: lossRate.optional(),
});
const linkList = z
  .tuple([label, label, duration.optional()])
  .transform(([from, to, delay]): z.output<typeof linkMapping> => ({ from, to, delay }));
const link = oneOf((value) => {
  if (isMapping(value)) return linkMapping;
  if (Array.isArray(value) && (value.length === 2 || value.length === 3)) return linkList;
  const found = Array.isArray(value) ? `a list of ${value.length}` : show(value);
  return `expected [r1, r2, 5ms] or { from, to, delay, weight, bandwidth, queue, loss }, found ${found}.`;
});
const fromLinks = section({
  links: z.array(link).min(1, "must not be empty. For a single router, use { type: line, routers: 1 }.").max(MAX_LINKS),
  ...linkOverrides,
});
export type LinksSpec = z.output<typeof fromLinks>;

const bareFile = filePath.transform((file): z.output<typeof fromFile> => ({ file }));

const SOURCE_KEYS = ["file", "dataset", "links", "type"];

/** One ISP's map: a file, a dataset, typed-in links or a generator. */
export const topologySchema = oneOf((value) => {
  if (typeof value === "string") return bareFile;
  const expected = "expected { file }, { dataset }, { links } or a generator such as { type: line, routers: 5 }";
  if (!isMapping(value)) return `${expected}, found ${show(value)}.`;
  if ("file" in value) return fromFile;
  if ("dataset" in value) return fromDataset;
  if ("type" in value || "routers" in value) return generator;
  if ("links" in value) return fromLinks;
  const [key] = Object.keys(value);
  return key === undefined ? `${expected}.` : `${expected}, found the key "${key}". ${suggest(key, SOURCE_KEYS)}`;
});
export type TopologySpec = z.output<typeof topologySchema>;
