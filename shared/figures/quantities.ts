import { BANDWIDTH_UNITS, SIZE_UNITS, type Units } from "../base/units.js";

export interface Unit {
  name: string;
  /** In the base unit. */
  size: number;
}

function unitFor(most: number, units: Units, names: readonly string[]): Unit {
  const name = names.findLast((unit) => units[unit]! <= most) ?? names[0]!;
  return { name, size: units[name]! };
}

/** The one unit for an axis that reaches this many bytes. */
export function byteUnit(mostBytes: number): Unit {
  return unitFor(mostBytes, SIZE_UNITS, ["B", "kB", "MB", "GB", "TB"]);
}

export function formatBps(bitsPerSecond: number): string {
  const { name, size } = unitFor(bitsPerSecond, BANDWIDTH_UNITS, ["bps", "kbps", "Mbps", "Gbps", "Tbps"]);
  return `${formatNumber(bitsPerSecond / size)} ${name}`;
}

export function formatShare(share: number): string {
  return `${(100 * share).toFixed(1).replace("-", "−")}%`;
}

export function formatMs(delayMs: number): string {
  return `${formatNumber(delayMs)} ms`;
}

export function formatChangeMs(changeMs: number): string {
  return (changeMs > 0 ? "+" : "") + formatMs(changeMs);
}

/** A narrow interval adds at most so many decimals. */
const MOST_FURTHER_DECIMALS = 2;

/** `12.5 ms ± 0.3 ms`: both in the unit and with the decimals that `format` gives the larger, or more if one would be 0. */
export function withInterval(
  { mean, high }: { mean: number; high?: number | undefined },
  format: (value: number) => string,
): string {
  if (high === undefined) return format(mean);
  const half = high - mean;
  const larger = Math.max(Math.abs(mean), half);
  const [, plus = "", digits = "", unit = ""] = /^(\+?)([\d,.]+)(?!e|[\d,.])(.*)$/.exec(format(larger)) ?? [];
  const shown = Number(digits.replaceAll(",", ""));
  if (!(shown > 0)) return `${format(mean)} ± ${format(half).replace("+", "")}`;
  const scale = 10 ** Math.round(Math.log10(shown / larger));
  const given = digits.split(".")[1]?.length ?? 0;
  const needed = half > 0 ? -Math.floor(Math.log10(2 * half * scale)) : 0;
  const decimals = Math.min(given + MOST_FURTHER_DECIMALS, Math.max(given, needed));
  const text = (value: number): string =>
    (scale * value).toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals }) + unit;
  return `${mean < 0 ? format(mean).charAt(0) : mean > 0 ? plus : ""}${text(Math.abs(mean))} ± ${text(half)}`;
}

/** `12,500`, `0.25`, `1e+9` */
export function formatNumber(value: number, digits = 3): string {
  const size = Math.abs(value);
  if (size >= 1e7 || (size > 0 && size < 1e-4)) return Number(value.toPrecision(digits)).toExponential();
  const [whole, fraction] = String(Number(size.toPrecision(digits))).split(".");
  return `${value < 0 ? "−" : ""}${whole!.replace(/\B(?=(\d{3})+$)/g, ",")}${fraction ? `.${fraction}` : ""}`;
}
