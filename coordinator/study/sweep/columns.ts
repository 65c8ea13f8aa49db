import { isMapping } from "../../../shared/scenario/fields.js";
import { amountsIn, innerAxes, typeOf } from "./amounts.js";
import type { SweepTables } from "./collect.js";
import { type Axis, labelOf } from "./grid.js";

type Cells = Record<string, string | number | undefined>;

/** A number stays one, so that a negative one is not taken for a formula. */
export function cells(values: Record<string, unknown>): Cells {
  return Object.fromEntries(
    Object.entries(values).map(([path, value]) => [path, typeof value === "number" ? value : labelOf(value)]),
  );
}

/** The columns that say in numbers what a swept key's own column says in text, with a cell for each of its values. */
function columnsOf(axis: Axis): [name: string, cells: Cells[string][]][] {
  const numeric = [axis, ...innerAxes(axis)].flatMap((part) => {
    const amounts = amountsIn(part);
    if (part === axis && axis.values.every((value) => typeof value === "number")) return [];
    return [...new Set(amounts.flatMap((amount) => amount?.kind ?? []))].map((kind): [string, Cells[string][]] => [
      kind === "number" && part !== axis ? part.path : `${part.path}.${kind}`,
      amounts.map((amount) => (amount?.kind === kind ? amount.value : undefined)),
    ]);
  });
  const hasTypes = axis.values.some((value) => isMapping(value) && typeOf(value) !== undefined);
  return hasTypes ? [[`${axis.path}.type`, axis.values.map(typeOf)], ...numeric] : numeric;
}

/**
 * Gives the columns at the end of every table: whose figures a row has, and the swept amounts as numbers.
 * Without an ISP, the row is of all together.
 */
export function lastColumns({
  axes,
  rows,
}: Pick<SweepTables, "axes" | "rows">): (values: Record<string, unknown>, isp?: string) => Cells {
  let all = "all";
  while (rows.some(({ isp }) => isp === all)) all += " ISPs";
  const added = axes.map((axis) => ({
    path: axis.path,
    places: new Map(axis.values.map((value, place) => [value, place])),
    columns: columnsOf(axis).filter(([name]) => !axes.some(({ path }) => path === name)),
  }));
  return (values, isp) => {
    const row: Cells = { scope: isp ?? all };
    for (const { path, places, columns } of added)
      for (const [name, own] of columns) row[name] = own[places.get(values[path])!];
    return row;
  };
}

/** Whether a figure is absent from a run that never counted it, and so is 0 there. */
export const isCounter = (name: string): boolean => /^(control|counters)\./.test(name);

/** Every counter that any of these have, at 0. */
export function zeroCounters(figures: Iterable<object>): Record<string, 0> {
  const zeros: Record<string, 0> = {};
  for (const own of figures) for (const name in own) if (isCounter(name)) zeros[name] = 0;
  return zeros;
}
