import { formatNumber } from "../../../shared/figures/quantities.js";
import type { ChartAxis } from "./chart.js";
import { textWidth, wrapped } from "./lettering.js";

/** The length of an axis, and the size of its letters. */
export interface Room {
  length: number;
  fontSize: number;
}

export function extentOf(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** Powers of ten, with 2 and 5 between them if there are few. Vega would draw all nine. */
function logTicks([low, high]: [number, number], most: number): number[] | undefined {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const within = (factors: number[]): number[] =>
    Array.from({ length: last - first + 1 }, (_, i) => factors.map((factor) => Number(`${factor}e${first + i}`)))
      .flat()
      .filter((tick) => tick >= low && tick <= high);
  const powers = within([1]);
  if (powers.length > 2) return powers.filter((_, i) => i % Math.ceil(powers.length / most) === 0);
  return within([1, 2, 5]).length > 2 ? within([1, 2, 5]) : undefined;
}

/** The Vega-Lite encoding of an axis along which these values lie. */
export function amountAxis(
  { label, log, reach = [], range, ticks }: ChartAxis,
  values: readonly number[],
  { length, fontSize }: Room,
  isUpright: boolean,
  isPadded = false,
): object {
  const wanted = reach.filter((value) => !log || value > 0);
  const [low, high] = range ?? extentOf([...values, ...wanted]);
  const others = wanted.filter((value) => value !== 0);
  const tickCount = Math.max(3, Math.round(length / fontSize / (isUpright ? 3 : 5.5)));
  const isExtreme = Math.max(-low, high) >= 1e7 || (log && low < 1e-4);
  const places = ticks?.map(({ at }) => at) ?? (log && low < high ? logTicks([low, high], tickCount + 1) : undefined);
  const names = ticks?.some(({ at, label }) => isExtreme || label !== formatNumber(at, 10)) ? ticks : undefined;
  // An interval that dips just below 0 is not worth a whole step of the axis.
  const isTight = isPadded || log || ticks !== undefined || (low < 0 && -low < high / 10);
  return {
    type: "quantitative",
    title: wrapped(label, fontSize, length),
    scale: {
      ...(log ? { type: "log" } : { zero: !range && (wanted.includes(0) || low === high) }),
      ...(range ? { domain: range } : others.length > 0 && { domain: { unionWith: extentOf(others) } }),
      // Nothing but 0 would leave the axis without a length.
      ...(!log && !range && !(low < high) && !(Math.abs(low) > 0 && low < Infinity) && { domain: [0, 1] }),
      nice: range || isTight ? false : tickCount,
      ...(!range && isTight && { padding: (ticks ? 1 : 0.6) * fontSize }),
    },
    axis: {
      ...(places ? { values: places } : { tickCount }),
      format: isExtreme ? "~e" : ",.10~r",
      ...(names && {
        labelExpr: `${JSON.stringify(names.map(({ label }) => label))}[indexof(${JSON.stringify(places)}, datum.value)]`,
      }),
    },
  };
}

/** A name that is too long is cut in the middle, as names that are alike often differ at their ends. */
export function fitting(names: readonly string[], fontSize: number, width: number): { labelExpr?: string } {
  const letters = names.flatMap((name) => {
    const share = width / textWidth(name, fontSize);
    return share < 1 ? Math.floor(share * name.length) - 1 : [];
  });
  return letters.length > 0
    ? { labelExpr: `truncate(datum.label, ${Math.max(5, extentOf(letters)[0])}, 'center')` }
    : {};
}
