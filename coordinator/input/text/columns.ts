import { suggest } from "../../../shared/base/errors.js";
import { plural } from "../../../shared/base/units.js";
import { show } from "../../../shared/scenario/fields.js";
import { lineError } from "./file-errors.js";
import { headingKey } from "./layout.js";
import type { Layout } from "./rows.js";

/** A column that a reader wants. */
export interface Column {
  /**
   * The headings that it goes by; case, spacing and punctuation do not count. Where a header holds several,
   * the first of this list wins, and any other two are refused as ambiguous.
   */
  names: readonly string[];
  /** Headings that are tried in turn if the header has none of `names`. They do not help to find the header. */
  lastResorts?: readonly string[];
  /** Whether a table without it is refused. */
  required?: boolean;
  /** Whether its headings serve only to find the header. */
  ignored?: boolean;
  /** Its place from 1, which then counts instead of its names. */
  number?: number;
  /** Another remedy for its being missing or ambiguous, to follow "or". */
  remedy?: string;
}

/** The index of each wanted column that the table has. */
export function placeColumns<Key extends string>(
  path: string,
  layout: Layout,
  columns: Partial<Record<Key, Column>>,
): Partial<Record<Key, number>> {
  const places: Partial<Record<Key, number>> = {};
  const wanted = (Object.entries(columns) as [Key, Column][]).filter(([, column]) => !column.ignored);
  const keys = layout.isHeader ? layout.cells.map(headingKey) : [];
  const refuse = (problem: string): never => {
    throw lineError(path, layout.line, problem);
  };
  // A column that was asked for outright is not also taken for another because of its heading.
  const rank = ({ number, required, names }: Column): number => (number ? 0 : required && names.length === 1 ? 1 : 2);
  for (const [key, column] of wanted.toSorted(([, a], [, b]) => rank(a) - rank(b))) {
    const { names, lastResorts = [], required, number, remedy } = column;
    if (number !== undefined) {
      if (number > layout.cells.length) {
        refuse(`there is no column ${number} for the ${key}: this row has ${plural(layout.cells.length, "cell")}.`);
      }
      places[key] = number - 1;
      continue;
    }
    const taken = new Set<unknown>(rank(column) === 2 ? Object.values(places) : []);
    const find = (headings: readonly string[]): number[] => {
      const sought = new Set(headings.map(headingKey));
      return [...keys.keys()].filter((i) => sought.has(keys[i]!) && !taken.has(i));
    };
    const preferred = find(names.slice(0, 1));
    const found = preferred.length > 0 ? preferred : find(names);
    for (const name of lastResorts) if (found.length === 0) found.push(...find([name]).slice(0, 1));
    const otherwise = remedy ? `, or ${remedy}.` : ".";
    if (found.length > 1) {
      const [one, other] = found.map((i) => `${i + 1} (${show(layout.cells[i])})`);
      refuse(`columns ${one} and ${other} could both be the ${key}. Rename one${otherwise}`);
    }
    if (found.length === 1) places[key] = found[0]!;
    else if (required) refuse(missing(layout, names[0]!, otherwise));
  }
  return places;
}

function missing({ isHeader, cells }: Layout, name: string, otherwise: string): string {
  const found = cells.slice(0, 12).map(show).join(", ");
  if (!isHeader) return `expected a header with the column "${name}", found ${found}. Add a header${otherwise}`;
  const guess = suggest(name, cells);
  const hint = guess.startsWith("Did") ? ` ${guess}` : "";
  return `there is no column "${name}" among ${found}.${hint} Give a column that name${otherwise}`;
}
