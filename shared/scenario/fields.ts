import { z } from "zod";
import { suggest } from "../base/errors.js";
import {
  BANDWIDTH_UNITS,
  formatCount,
  MAX_TIME_NS,
  parseQuantity,
  SIZE_UNITS,
  TIME_UNITS,
  type Units,
} from "../base/units.js";

/** Whether the value is a YAML mapping. */
export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A user's value, as an error message quotes it. */
export function show(value: unknown): string {
  if (value === null || value === undefined) return "nothing";
  if (typeof value === "object") return Array.isArray(value) ? "a list" : "a mapping";
  return typeof value === "string" ? JSON.stringify(value.slice(0, 80)) : String(value);
}

const KINDS: Record<string, string> = {
  object: "a mapping of keys to values",
  record: "a mapping of keys to values",
  array: "a list",
  tuple: "a list",
  string: "text",
  number: "a number",
  int: "a whole number",
  boolean: "true or false",
};

const UNQUOTE = " Remove the quotes.";

function isQuotedNumber(value: unknown): boolean {
  return typeof value === "string" && /^-?\d+(\.\d+)?$/.test(value);
}

/** Words zod's findings for people who write YAML. */
const plainWords: z.core.$ZodErrorMap = (issue) => {
  const found = `found ${show(issue.input)}.`;
  switch (issue.code) {
    case "invalid_type":
      if (issue.input === undefined) return `is missing. Add it, as ${KINDS[issue.expected] ?? "a value"}.`;
      if (issue.expected === "number" && isQuotedNumber(issue.input)) return `expected a number, ${found}${UNQUOTE}`;
      return `expected ${KINDS[issue.expected] ?? issue.expected}, ${found}`;
    case "invalid_value": {
      const choices = issue.values.map(String);
      if (issue.input === undefined) return `is missing. Choose from: ${choices.join(", ")}.`;
      return `unknown value ${show(issue.input)}. ${suggest(String(issue.input), choices)}`;
    }
    case "too_small":
      if (issue.origin === "array" || issue.origin === "string") {
        return issue.minimum === 1 ? "must not be empty." : `needs at least ${issue.minimum} items.`;
      }
      return `must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}, ${found}`;
    case "too_big": {
      const most = Number.isInteger(issue.maximum) ? formatCount(Number(issue.maximum)) : issue.maximum;
      if (issue.origin === "array") return `takes at most ${most} items.`;
      if (issue.origin === "string") return `takes at most ${most} characters.`;
      return `must be ${issue.inclusive ? "at most" : "below"} ${most}, ${found}`;
    }
    default:
      return undefined;
  }
};

/** Parses with messages in plain words. */
export function parseValue<S extends z.ZodType>(schema: S, value: unknown): z.ZodSafeParseResult<z.output<S>> {
  return schema.safeParse(value, { error: plainWords });
}

/** A mapping with these keys and no others. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys" ? `unknown key. ${suggest(issue.keys[0]!, Object.keys(shape))}` : undefined,
  });
}

/**
 * A value with several forms. `pick` tells the form from the value's look, or returns what is wrong with it.
 * Unlike a union, this tallies the faults of the form that the user meant, and of no other.
 */
export function oneOf<S extends z.ZodType>(pick: (value: unknown) => S | string): z.ZodType<z.output<S>, z.input<S>> {
  return z.custom<z.input<S>>().transform((value, context) => {
    const form = pick(value);
    if (typeof form === "string") {
      context.addIssue({ code: "custom", message: form });
      return z.NEVER;
    }
    const result = parseValue(form, value);
    if (result.success) return result.data;
    for (const issue of result.error.issues) context.addIssue({ ...issue });
    return z.NEVER;
  });
}

/** A mapping whose `type` names one of the forms, each of which has a `type` key of its own. */
export function byType<Forms extends Record<string, z.ZodType>>(
  noun: string,
  forms: Forms,
): z.ZodType<z.output<Forms[keyof Forms]>, z.input<Forms[keyof Forms]>> {
  const names = Object.keys(forms);
  return oneOf((value) => {
    if (!isMapping(value) || typeof value.type !== "string") {
      return `expected { type: ${names.join(" | ")}, ... }, found ${show(value)}${isMapping(value) ? " with no type" : ""}.`;
    }
    if (Object.hasOwn(forms, value.type)) return forms[value.type] as Forms[keyof Forms];
    return `unknown ${noun} "${value.type}". ${suggest(value.type, names)}`;
  });
}

/** A scalar read by a function, which returns undefined for what it cannot read. */
export function scalar<Output, Input = string | number>(
  expected: string,
  read: (value: unknown) => Output | undefined,
): z.ZodType<Output, Input> {
  return z.custom<Input>().transform((value, context) => {
    const result = read(value);
    if (result !== undefined) return result;
    const remedy = isQuotedNumber(value) && read(Number(value)) !== undefined ? UNQUOTE : "";
    const message =
      value === undefined ? `is missing. Add ${expected}.` : `expected ${expected}, found ${show(value)}.${remedy}`;
    context.addIssue({ code: "custom", message });
    return z.NEVER;
  });
}

function readQuantity(value: unknown, units: Units): number | undefined {
  return typeof value === "string" ? parseQuantity(value, units) : undefined;
}

/** A time with its unit, in nanoseconds. */
export const duration = scalar("a time with its unit (ns, us, ms, s, min, h, d), such as 5ms", (value) =>
  value === 0 ? 0 : readQuantity(value, TIME_UNITS),
).refine((ns) => ns <= MAX_TIME_NS, "must be at most 104d, the longest time that is exact to the nanosecond.");

/** A time above zero, in nanoseconds. */
export const positiveDuration = duration.refine((ns) => ns > 0, "must be above zero.");

/** The largest object or packet: sums of a few of them stay exact in a double. */
export const MAX_SIZE_BYTES = 1e15;

/** A size in bytes, with or without a unit. */
export const byteSize = scalar("a size (B, kB, MB, GB, TB, KiB, MiB, GiB, TiB), such as 10kB", (value) =>
  Number.isInteger(value) && (value as number) >= 0 ? (value as number) : readQuantity(value, SIZE_UNITS),
).refine((bytes) => bytes <= MAX_SIZE_BYTES, "must be at most 1000TB.");

/** A size of at least one byte. */
export const positiveByteSize = byteSize.refine((bytes) => bytes > 0, "must be at least 1B.");

/** A bandwidth with its unit, in bits per second. */
export const bandwidth = scalar("a bandwidth with its unit (bps, kbps, Mbps, Gbps, Tbps), such as 10Gbps", (value) =>
  readQuantity(value, BANDWIDTH_UNITS),
).refine((bitsPerSecond) => bitsPerSecond > 0 && Number.isFinite(bitsPerSecond), "must be at least 1bps.");

/** How much a cache or a queue holds. */
export interface Capacity {
  amount: number;
  unit: "packets" | "bytes";
}

/** A bare number counts packets; a size with a unit counts bytes. */
export const capacity = scalar<Capacity>("a whole number of packets, or a size such as 500MB", (value) => {
  const amount = typeof value === "number" ? value : readQuantity(value, SIZE_UNITS);
  if (amount === undefined || !Number.isSafeInteger(amount) || amount < 0) return undefined;
  return { amount, unit: typeof value === "number" ? "packets" : "bytes" };
});

/** A name. YAML reads `7` as a number, and a router may well be called that. */
export const label = scalar("a name", (value) =>
  (typeof value === "string" && value.trim() !== "") || typeof value === "number" ? String(value).trim() : undefined,
);

/** A file's path, relative to the scenario file. */
export const filePath = z.string().min(1);

/** The keyword `none`, by which an ISP does without something that `defaults` gives. */
export function orNone<S extends z.ZodType>(schema: S): z.ZodType<z.output<S> | "none", z.input<S> | "none"> {
  return oneOf((value) => (value === "none" ? z.literal("none") : schema));
}

/** The chance that a link loses a packet: a fraction, or a percentage. */
export const lossRate = scalar("a chance from 0 to 1, or a percentage such as 0.5%", (value) => {
  const chance = typeof value === "string" && /^[\d.]+\s*%$/.test(value) ? Number(value.slice(0, -1)) / 100 : value;
  return typeof chance === "number" && chance >= 0 && chance <= 1 ? chance : undefined;
});

/** An amount in the scenario's currency. */
export const money = z.number().min(0);
