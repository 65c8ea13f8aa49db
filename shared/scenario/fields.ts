import { z } from "zod";
import { suggest } from "../base/errors.js";
import {
  AMOUNT,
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

/** What may be written for a value that a function reads. It is asked for only to make the JSON Schema. */
export type Forms = () => readonly z.ZodType[];
export const formsOf = new WeakMap<z.core.$ZodType, Forms>();

function written<Input>(forms: Forms | undefined): z.ZodType<Input, Input> {
  const schema = z.custom<Input>();
  if (forms) formsOf.set(schema, forms);
  return schema;
}

/**
 * A value with several forms. `pick` tells the form from the value's look, or returns what is wrong with it.
 * Unlike a union, this tallies the faults of the form that the user meant, and of no other.
 */
export function oneOf<S extends z.ZodType>(
  pick: (value: unknown) => S | string,
  forms?: Forms,
): z.ZodType<z.output<S>, z.input<S>> {
  return written<z.input<S>>(forms).transform((value, context) => {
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

/** One form for a list, or one for a mapping, and another for every other value. */
export function byShape<Shapes extends { list?: z.ZodType; mapping?: z.ZodType; other: z.ZodType }>(
  shapes: Shapes,
): z.ZodType<z.output<Shapes[keyof Shapes]>, z.input<Shapes[keyof Shapes]>> {
  const { list, mapping, other } = shapes;
  const pick = (value: unknown) => (Array.isArray(value) ? list : isMapping(value) ? mapping : other) ?? other;
  return oneOf(pick, () => Object.values(shapes)) as never;
}

/** A list that is not empty, or its only item, which is neither a list nor a mapping. */
export function oneOrList<S extends z.ZodType>(item: S, list = z.array(item).min(1)) {
  return byShape({ list, other: item.transform((one) => [one]) });
}

/** A mapping whose `type` names one of the forms, each of which has a `type` key of its own. */
export function byType<Types extends Record<string, z.ZodType>>(
  noun: string,
  forms: Types,
): z.ZodType<z.output<Types[keyof Types]>, z.input<Types[keyof Types]>> {
  const names = Object.keys(forms);
  return oneOf(
    (value) => {
      if (!isMapping(value) || typeof value.type !== "string") {
        return `expected { type: ${names.join(" | ")}, ... }, found ${show(value)}${isMapping(value) ? " with no type" : ""}.`;
      }
      if (Object.hasOwn(forms, value.type)) return forms[value.type] as Types[keyof Types];
      return `unknown ${noun} "${value.type}". ${suggest(value.type, names)}`;
    },
    () => Object.values(forms),
  );
}

/** The same, where a bare name stands for `{ type: name }`. */
export function namedOrMapping<Types extends Record<string, z.ZodType>>(
  noun: string,
  forms: Types,
): z.ZodType<z.output<Types[keyof Types]>, z.input<Types[keyof Types]> | keyof Types> {
  const mapping = byType(noun, forms);
  const named = z.preprocess((type) => ({ type }), mapping);
  const needsNoMore = (type: string): boolean => mapping.safeParse({ type }).success;
  return oneOf(
    (value) => (typeof value === "string" ? named : mapping),
    () => [z.enum(Object.keys(forms).filter(needsNoMore)), mapping],
  ) as never;
}

/** `{ min, max }`, in that order. */
export function inOrder<S extends z.ZodType<{ min: number; max: number }>>(schema: S): S {
  return schema.refine(({ min, max }) => min <= max, { path: ["max"], error: "must be at least min." });
}

/** A scalar read by a function, which returns undefined for what it cannot read. */
export function scalar<Output, Input = string | number>(
  expected: string,
  read: (value: unknown) => Output | undefined,
  forms: Forms = () => [z.string(), z.number()],
): z.ZodType<Output, Input> {
  return written<Input>(forms).transform((value, context) => {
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

/** How a number with one of these units looks. */
function quantity(units: Units): z.ZodString {
  return z.string().regex(new RegExp(`^\\s*${AMOUNT}\\s*(${Object.keys(units).join("|")})\\s*$`));
}

/** How a percentage looks. */
export const percentText = (): z.ZodString => z.string().regex(/^\s*[\d.]+\s*%\s*$/);

/** A time with its unit, in nanoseconds. */
export const duration = scalar(
  "a time with its unit (ns, us, ms, s, min, h, d), such as 5ms",
  (value) => (value === 0 ? 0 : readQuantity(value, TIME_UNITS)),
  () => [quantity(TIME_UNITS), z.literal(0)],
).refine((ns) => ns <= MAX_TIME_NS, "must be at most 104d, the longest time that is exact to the nanosecond.");

/** A time above zero, in nanoseconds. */
export const positiveDuration = duration.refine((ns) => ns > 0, "must be above zero.");

/** The largest object or packet: sums of a few of them stay exact in a double. */
export const MAX_SIZE_BYTES = 1e15;

/** A size in bytes, with or without a unit. */
export const byteSize = scalar(
  "a size (B, kB, MB, GB, TB, KiB, MiB, GiB, TiB), such as 10kB",
  (value) => (Number.isInteger(value) && (value as number) >= 0 ? (value as number) : readQuantity(value, SIZE_UNITS)),
  () => [quantity(SIZE_UNITS), z.int().min(0)],
).refine((bytes) => bytes <= MAX_SIZE_BYTES, "must be at most 1000TB.");

/** A size of at least one byte. */
export const positiveByteSize = byteSize.refine((bytes) => bytes > 0, "must be at least 1B.");

/** A bandwidth with its unit, in bits per second. */
export const bandwidth = scalar(
  "a bandwidth with its unit (bps, kbps, Mbps, Gbps, Tbps), such as 10Gbps",
  (value) => readQuantity(value, BANDWIDTH_UNITS),
  () => [quantity(BANDWIDTH_UNITS)],
).refine((bitsPerSecond) => bitsPerSecond > 0 && Number.isFinite(bitsPerSecond), "must be at least 1bps.");

/** How much a cache or a queue holds. */
export interface Capacity {
  amount: number;
  unit: "packets" | "bytes";
}

/** A bare number counts packets; a size with a unit counts bytes. */
export const capacity = scalar<Capacity>(
  "a whole number of packets, or a size such as 500MB",
  (value) => {
    const amount = typeof value === "number" ? value : readQuantity(value, SIZE_UNITS);
    if (amount === undefined || !Number.isSafeInteger(amount) || amount < 0) return undefined;
    return { amount, unit: typeof value === "number" ? "packets" : "bytes" };
  },
  () => [quantity(SIZE_UNITS), z.int().min(0)],
);

/** A name. YAML reads `7` as a number, and a router may well be called that. */
export const label = scalar("a name", (value) =>
  (typeof value === "string" && value.trim() !== "") || typeof value === "number" ? String(value).trim() : undefined,
);

/** A file's path, relative to the scenario file. */
export const filePath = z.string().min(1);

/** The keyword `none`, by which an ISP does without something that `defaults` gives. */
export function orNone<S extends z.ZodType>(schema: S): z.ZodType<z.output<S> | "none", z.input<S> | "none"> {
  return oneOf(
    (value) => (value === "none" ? z.literal("none") : schema),
    () => [schema, z.literal("none")],
  );
}

/** The chance that a link loses a packet: a fraction, or a percentage. */
export const lossRate = scalar(
  "a chance from 0 to 1, or a percentage such as 0.5%",
  (value) => {
    const chance = typeof value === "string" && /^[\d.]+\s*%$/.test(value) ? Number(value.slice(0, -1)) / 100 : value;
    return typeof chance === "number" && chance >= 0 && chance <= 1 ? chance : undefined;
  },
  () => [z.number().min(0).max(1), percentText()],
);

/** An amount in the scenario's currency. */
export const money = z.number().min(0);
