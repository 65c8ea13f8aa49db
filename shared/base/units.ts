export const NS_PER_MS = 1e6;
export const NS_PER_SECOND = 1e9;

/** A double counts nanoseconds exactly for a little over 104 days. */
export const MAX_TIME_NS = 104 * 86_400 * NS_PER_SECOND;

/** Each unit's name, and how many of the base unit it holds. */
export type Units = Readonly<Record<string, number>>;

/** In nanoseconds. */
export const TIME_UNITS: Units = {
  ns: 1,
  us: 1e3,
  µs: 1e3,
  μs: 1e3,
  ms: 1e6,
  s: 1e9,
  min: 6e10,
  h: 3.6e12,
  d: 8.64e13,
};

/** In bytes. */
export const SIZE_UNITS: Units = {
  B: 1,
  kB: 1e3,
  KB: 1e3,
  MB: 1e6,
  GB: 1e9,
  TB: 1e12,
  KiB: 2 ** 10,
  MiB: 2 ** 20,
  GiB: 2 ** 30,
  TiB: 2 ** 40,
};

/** In bits per second. */
export const BANDWIDTH_UNITS: Units = { bps: 1, kbps: 1e3, Kbps: 1e3, Mbps: 1e6, Gbps: 1e9, Tbps: 1e12 };

/** The number in `5ms` or `1.5 GB`, as a pattern. */
export const AMOUNT = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;
const QUANTITY = new RegExp(String.raw`^(${AMOUNT})\s*(\D+)$`);

/** Reads `5ms` or `1.5 GB` into a whole number of the base unit. Case matters, as `Mb` is not `MB`. */
export function parseQuantity(text: string, units: Units): number | undefined {
  const match = QUANTITY.exec(text.trim());
  if (!match || !Object.hasOwn(units, match[2]!)) return undefined;
  return Math.round(Number(match[1]) * units[match[2]!]!);
}

function formatQuantity(value: number, units: Units, names: readonly string[]): string {
  const name = names.findLast((unit) => units[unit]! <= Math.abs(value)) ?? names[0]!;
  return `${Number((value / units[name]!).toPrecision(3))} ${name}`;
}

/** `1.5 GB` */
export function formatBytes(bytes: number): string {
  return formatQuantity(bytes, SIZE_UNITS, ["B", "kB", "MB", "GB", "TB"]);
}

/** `75 ms` */
export function formatTime(ns: number): string {
  return ns === 0 ? "0 s" : formatQuantity(ns, TIME_UNITS, ["ns", "µs", "ms", "s", "min", "h", "d"]);
}

/** `1,234,567`, whatever the locale. */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** `1 router`, `2,000 routers` */
export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : nouns}`;
}

/** To one digit, which is all that an estimate has. */
export function roughly(amount: number): number {
  return Number(amount.toPrecision(1));
}

export function formatRoughTime(seconds: number): string {
  return formatTime(Math.max(1, seconds) * NS_PER_SECOND).replace(/^[\d.e+]+/, (amount) =>
    String(roughly(Number(amount))),
  );
}

/** 30 days. */
export const MONTH_SECONDS = 30 * 86_400;

/** `1,250 EUR`, `3.50` or `0.0042`. */
export function formatMoney(amount: number, currency?: string): string {
  const size = Math.abs(amount);
  const digits =
    size > 0 && size < 0.1
      ? { maximumSignificantDigits: 2 }
      : { minimumFractionDigits: size < 100 ? 2 : 0, maximumFractionDigits: size < 100 ? 2 : 0 };
  return amount.toLocaleString("en", digits) + (currency ? ` ${currency}` : "");
}
