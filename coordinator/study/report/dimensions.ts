import { formatNumber } from "../../../shared/figures/quantities.js";
import { parsePath } from "../../input/scenario/overrides.js";
import type { Look } from "../chart/chart.js";
import { looksOf, policyName } from "../chart/looks.js";
import { type AmountKind, amountsOf, innerAxes, typeOf } from "../sweep/amounts.js";
import { type Axis, labelOf } from "../sweep/grid.js";
import { axisNames, valueNames } from "../sweep/labels.js";

/** A swept key, as a figure shows it. */
export interface Dimension {
  path: string;
  /** In plain words: `Cache size`. */
  title: string;
  /** Of its amounts. */
  unit?: string | undefined;
  /** Whether its values are policies, whose names speak for themselves. */
  isPolicy: boolean;
  values: DimensionValue[];
}

export interface DimensionValue {
  /** Without the dimension's unit. */
  name: string;
  /** The other ways in which a user may write it. */
  spellings: string[];
  /** In the dimension's unit. Either all values have one, or none. */
  amount?: number | undefined;
  look: Look;
}

/** By the end of a path: what it is, and what a bare number counts there. */
const KEYS: [RegExp, title: string, unit?: string][] = [
  [/\bcache\.(overrides\.\d+\.)?size$/, "Cache size", "packets"],
  [/\bcache\.total$/, "Total cache size", "packets"],
  [/\bcache\.at$/, "Routers with a cache"],
  [/\bplacement(\.type)?$/, "Placement"],
  [/\bplacement\.p$/, "Chance of storing, p"],
  [/\breplacement(\.type)?$/, "Replacement"],
  [/\bscheme(\.type)?$/, "Scheme"],
  [/\bstrategy(\.type)?$/, "Strategy"],
  [/\bpopularity\.alpha$/, "Zipf exponent"],
  [/^catalog\.objects$/, "Objects in the catalogue"],
  [/^catalog\.size$/, "Object size"],
  [/^catalog\.chunk$/, "Chunk size"],
  [/\bdemand\.([^.]+\.)?rate$/, "Request rate", "1/s"],
  [/\bdemand\.([^.]+\.)?requests$/, "Requests"],
  [/\bdemand\.([^.]+\.)?consumers$/, "Consumers at each router"],
  [/\bdemand\.([^.]+\.)?think$/, "Think time"],
  [/\bdemand\.([^.]+\.)?at$/, "Routers with consumers"],
  [/\btopology\.routers$/, "Routers"],
  [/\b(topology|links\.\d+)\.delay$/, "Link delay"],
  [/\b(topology|links\.\d+)\.bandwidth$/, "Link bandwidth"],
  [/\b(topology|links\.\d+)\.loss$/, "Link loss"],
  [/\.queue$/, "Queue", "packets"],
  [/^internet\.isps$/, "ISPs"],
  [/^forwarding\.pitSize$/, "PIT size", "entries"],
  [/^forwarding\.lifetime$/, "Interest lifetime"],
  [/^transfer\.window$/, "Window", "chunks"],
  [/^run\.warmup$/, "Warm-up"],
];
const POLICY = /(^|\.)(placement|replacement|scheme|strategy)(\.type)?$/;

const UNITS: Record<Exclude<AmountKind, "number">, Record<string, number>> = {
  bytes: { B: 1, kB: 1e3, MB: 1e6, GB: 1e9, TB: 1e12 },
  seconds: { ns: 1e-9, µs: 1e-6, ms: 1e-3, s: 1, min: 60, h: 3600 },
  bps: { bps: 1, kbps: 1e3, Mbps: 1e6, Gbps: 1e9, Tbps: 1e12 },
  share: { "%": 0.01 },
};
const BINARY = { KiB: 2 ** 10, MiB: 2 ** 20, GiB: 2 ** 30, TiB: 2 ** 40 };

/** `advertiseInterval` as `advertise interval` */
export function inWords(key: string): string {
  return key
    .replace(/(?<=[a-z])[A-Z](?![A-Z])/g, (capital) => ` ${capital.toLowerCase()}`)
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ");
}

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

function describe(path: string): { title: string; unit?: string | undefined; isp?: string | undefined } {
  const keys = parsePath(path).map(String);
  const isp = keys[0] === "isps" && keys.length > 2 ? keys[1] : undefined;
  const own = keys.slice(isp ? 2 : keys[0] === "defaults" && keys.length > 1 ? 1 : 0);
  const known = KEYS.find(([end]) => end.test(own.join(".")));
  if (known) return { title: known[1], unit: known[2], isp };
  const words = own.filter((key) => !/^\d+$/.test(key)).slice(-2);
  if (words.length > 1 && (words[0] === "scheme" || words[0] === "cache")) words.shift();
  return { title: capitalized(words.map(inWords).join(" ")), isp };
}

/** The largest unit that the values are written in, or else the one that suits the largest. */
function unitOf(kind: keyof typeof UNITS, amounts: number[], written: unknown[]): [string, number] {
  const units = Object.entries({ ...UNITS[kind], ...(kind === "bytes" && BINARY) });
  const suffixes = new Set(written.map((value) => String(value).replace(/^[\d.eE+\s-]*/, "")));
  const used = units.filter(([name]) => suffixes.has(name)).sort((a, b) => a[1] - b[1]);
  const least = Math.min(...amounts.filter((amount) => amount > 0));
  const suited = (used.length > 0 ? used : Object.entries(UNITS[kind])).findLast(([, size]) => size <= 10 * least);
  return suited ?? used[0] ?? units[0]!;
}

/** A dimension whose values are these names. */
export function namedDimension(path: string, title: string, names: readonly string[]): Dimension {
  const looks = looksOf([names.map((name) => ({ name }))]);
  return {
    path,
    title,
    isPolicy: false,
    values: names.map((name) => ({ name, spellings: [], look: looks.get(name)! })),
  };
}

function dimensionOf(axis: Axis): Dimension & { isp?: string | undefined } {
  // Mappings that differ in one amount alone are a sweep of that amount.
  const inner = innerAxes(axis);
  const measured = inner.length === 1 && amountsOf(inner[0]!) ? inner[0]! : axis;
  const amounts = amountsOf(measured);
  const { title, unit: bare, isp } = describe(measured.path);
  const typed = valueNames(axis);
  const spellings = axis.values.map((value, place) => [typed[place]!, labelOf(value), labelOf(measured.values[place])]);
  if (amounts) {
    const [unit, size] = amounts.kind === "number" ? [bare, 1] : unitOf(amounts.kind, amounts.values, measured.values);
    const scaled = amounts.values.map((amount) => Number((amount / size).toPrecision(12)));
    // 1GB and 1000MB are two values of a sweep, and cannot share a place.
    if (new Set(scaled).size === scaled.length) {
      const named = namedDimension(
        axis.path,
        title,
        scaled.map((amount) => formatNumber(amount, 12)),
      );
      const values = named.values.map((value, place) => ({
        ...value,
        amount: scaled[place],
        spellings: spellings[place]!,
      }));
      return { ...named, unit, isp, values };
    }
  }
  const isPolicy = POLICY.test(axis.path);
  const policies = axis.values.map((value) => (isPolicy ? typeOf(value) : undefined));
  const plain = typed.map((name, place) => {
    const [value, policy] = [axis.values[place], policies[place]];
    if (value === null) return "Unset";
    if (Array.isArray(value) && value.length > 0 && value.every((item) => typeof item !== "object"))
      return value.join(", ");
    if (typeof value === "number" && bare) return `${formatNumber(value, 12)} ${bare}`;
    return policy !== undefined && name.startsWith(policy) ? policyName(policy) + name.slice(policy.length) : name;
  });
  const names = new Set(plain).size === plain.length ? plain : axis.values.map(labelOf);
  const looks = looksOf([names.map((name, place) => ({ name, policy: policies[place] }))]);
  const values = names.map((name, place) => ({
    name,
    spellings: [...spellings[place]!, typeOf(axis.values[place]) ?? name],
    look: looks.get(name)!,
  }));
  return { path: axis.path, title: describe(axis.path).title, isPolicy, isp, values };
}

/** Keys with one title are told apart by their ISPs, or else by their paths. */
export function dimensionsOf(axes: readonly Axis[]): Dimension[] {
  const dimensions = axes.map(dimensionOf);
  const tails = axisNames(axes);
  return dimensions.map(({ isp, ...dimension }, place) => {
    const twins = dimensions.filter(({ title }) => title === dimension.title);
    if (twins.length === 1) return dimension;
    const isByIsp = twins.filter((twin) => twin.isp === isp).length === 1;
    const which = isByIsp ? (isp === undefined ? "" : ` of ${isp}`) : `, ${tails[place]}`;
    return { ...dimension, title: dimension.title + which };
  });
}

/** `Cache size (packets)` */
export function labelWithUnit({ title, unit }: { title: string; unit?: string | undefined }): string {
  return unit ? `${title} (${unit})` : title;
}

/** `100 packets` */
export function nameWithUnit({ unit, values }: Dimension, place: number): string {
  const { name } = values[place]!;
  return unit === undefined ? name : unit === "%" ? `${name}%` : unit === "1/s" ? `${name}/s` : `${name} ${unit}`;
}
