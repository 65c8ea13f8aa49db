import {
  AMOUNT,
  BANDWIDTH_UNITS,
  NS_PER_SECOND,
  parseQuantity,
  SIZE_UNITS,
  TIME_UNITS,
} from "../../../shared/base/units.js";
import { isMapping } from "../../../shared/scenario/fields.js";
import type { Axis } from "./grid.js";

/** A longer list, such as of events or links, is one value and not a set of amounts. */
const LONGEST_LIST = 4;
const PERCENTAGE = new RegExp(String.raw`^\s*(${AMOUNT})\s*%\s*$`);
const IN_BYTES = /^catalog\.(size|chunk)(\.(min|max|mean))?$|\.(interestSize|dataHeader)$/;

export type AmountKind = "number" | "bytes" | "seconds" | "bps" | "share";

export interface Amount {
  kind: AmountKind;
  value: number;
}

function amountOf(path: string, value: unknown): Amount | undefined {
  if (typeof value === "number")
    return Number.isFinite(value) ? { kind: IN_BYTES.test(path) ? "bytes" : "number", value } : undefined;
  if (typeof value !== "string") return undefined;
  const [bytes, ns, bps] = [SIZE_UNITS, TIME_UNITS, BANDWIDTH_UNITS].map((units) => parseQuantity(value, units));
  if (bytes !== undefined) return { kind: "bytes", value: bytes };
  if (ns !== undefined) return { kind: "seconds", value: ns / NS_PER_SECOND };
  if (bps !== undefined) return { kind: "bps", value: bps };
  const percent = PERCENTAGE.exec(value)?.[1];
  return percent === undefined ? undefined : { kind: "share", value: Number((Number(percent) / 100).toPrecision(15)) };
}

/** Each value as an amount, if it is one. A bare 0 is of the others' kind. */
export function amountsIn({ path, values }: Axis): (Amount | undefined)[] {
  const amounts = values.map((value) => amountOf(path, value));
  const kind = amounts.find((amount) => amount && amount.value !== 0)?.kind;
  return amounts.map((amount, place) => (values[place] === 0 && kind ? { kind, value: 0 } : amount));
}

/** An axis's values as numbers, if all are numbers or all are quantities of one kind. */
export function amountsOf(axis: Axis): { kind: AmountKind; values: number[] } | undefined {
  const amounts = amountsIn(axis);
  const kind = amounts[0]?.kind;
  return kind && amounts.every((amount) => amount?.kind === kind)
    ? { kind, values: amounts.map((amount) => amount!.value) }
    : undefined;
}

function leavesOf(path: string, value: unknown): [string, unknown][] {
  if (isMapping(value)) return Object.entries(value).flatMap(([key, inner]) => leavesOf(`${path}.${key}`, inner));
  if (!Array.isArray(value) || value.length > LONGEST_LIST) return [[path, value]];
  return value.flatMap((inner, place) => leavesOf(`${path}[${place}]`, inner));
}

/** The keys below a swept one in which its values differ, each as an axis. A value that lacks one has `undefined`. */
export function innerAxes({ path, values }: Axis): Axis[] {
  const leaves = values.map((value) => new Map(leavesOf(path, value)));
  const paths = new Set(leaves.flatMap((own) => [...own.keys()]));
  paths.delete(path);
  return [...paths]
    .map((inner) => ({ path: inner, values: leaves.map((own) => own.get(inner)) }))
    .filter((axis) => new Set(axis.values.map((value) => JSON.stringify(value))).size > 1);
}

/** What a value is, apart from its parameters: `prob` for `{ type: prob, p: 0.1 }`. */
export function typeOf(value: unknown): string | undefined {
  const type = isMapping(value) ? value.type : value;
  return typeof type === "string" ? type : undefined;
}
