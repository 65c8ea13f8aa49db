import { InputError, suggest } from "../../../shared/base/errors.js";
import { show } from "../../../shared/scenario/fields.js";

/** Which of a sweep's results a figure shows. A key is a swept path, any end of it that is unique, or `isp`. */
export interface SweepChoices {
  /** As in `summary.csv`, or `saving`. Each gets a figure. By default `hitRatio`. */
  metric?: string | readonly string[] | undefined;
  /** The key along the x axis. */
  x?: string | undefined;
  /** The key with a line, or a bar, for each value; or `none`. */
  series?: string | undefined;
  /** Keys with a panel for each value. Any swept key that has no other role joins them. */
  panels?: string | readonly string[] | undefined;
  /** For a key, the only values that are shown, in this order. */
  where?: Record<string, unknown> | undefined;
  /** The ISP whose figures are shown, in place of all together. */
  isp?: string | undefined;
}

/** How a figure looks. */
export interface StyleChoices {
  /** By default lines over amounts, and bars over names. */
  form?: "lines" | "bars" | "points" | undefined;
  /** The axes that are logarithmic. By default x is, if its values are spaced so. */
  log?: "x" | "y" | "xy" | "none" | undefined;
  xLabel?: string | undefined;
  yLabel?: string | undefined;
  /** In the unit of the axis. */
  xRange?: readonly [number, number] | undefined;
  yRange?: readonly [number, number] | undefined;
  /** A line above the figure. */
  title?: string | undefined;
  /** Other words for swept values and keys. */
  labels?: Record<string, string> | undefined;
  /** Whether all panels have one y axis. By default only those of bars have. */
  shareY?: boolean | undefined;
  /** `column`, `page`, a width such as `120mm`, or with a height `120x60mm`. */
  size?: string | undefined;
  /** In points. By default 8. */
  fontSize?: number | undefined;
  /** Of panels. */
  columns?: number | undefined;
}

export const SWEEP_CHOICES = ["metric", "x", "series", "panels", "where", "isp"] as const;
export const STYLE_CHOICES = [
  ...["form", "log", "xLabel", "yLabel", "xRange", "yRange", "title"],
  ...["labels", "shareY", "size", "fontSize", "columns"],
] as const;

/** `--x-label` */
export function flagOf(choice: string): string {
  return choice === "labels" ? "--label" : `--${choice.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** The items of a list, or of a text with commas. */
export function listOf(given: string | readonly string[] | undefined): string[] {
  const items = [given ?? []].flat().flatMap((text) => String(text).split(","));
  return [...new Set(items.map((item) => item.trim()).filter(Boolean))];
}

export function checkAmong(flag: string, word: string | undefined, choices: readonly string[]): void {
  if (word !== undefined && !choices.includes(word))
    throw new InputError(`${flag}: unknown choice ${show(word)}. ${suggest(String(word), choices)}`);
}
