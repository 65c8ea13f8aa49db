import { show } from "../../../../shared/scenario/fields.js";
import { headingKey } from "../../text/layout.js";
import { plainDigits } from "../../text/numbers.js";
import type { Row, Table } from "../../text/table.js";
import type { Draft } from "../model/draft.js";
import type { Source } from "../model/source.js";

const UNITS: [km: number, names: string][] = [
  [1, "km kms kilometer kilometers kilometre kilometres"],
  [1e-3, "m meter meters metre metres"],
  [1e-5, "cm centimeter centimeters centimetre centimetres"],
  [1.609344, "mi mile miles"],
  [0.0003048, "ft foot feet"],
  [0.0000254, "in inch inches"],
];
const KM_PER_UNIT = new Map(UNITS.flatMap(([km, names]) => names.split(" ").map((name) => [name, km] as const)));
const STEMS = ["length", "distance", "cable_length"];

/** Headings that may hold a length. Those with a unit come first. */
export const LENGTH_HEADINGS = [
  ...STEMS.flatMap((stem) => [...KM_PER_UNIT.keys()].map((unit) => `${stem}_${unit}`)),
  ...STEMS,
];

/** The figure and the unit of a cell such as `2,5 km`, with a point as the decimal mark. Refuses `1,200 m`. */
export function splitQuantity(text: string, separator: string, source: Source): [string, string] | undefined {
  const [, figure = "", unit] = /^([\d.,]{1,40})\s?(\p{L}{1,11})$/u.exec(text) ?? [];
  if (unit === undefined) return undefined;
  const [withPoint, withComma] = [plainDigits(figure, "."), plainDigits(figure, ",")];
  const mayBeComma = figure.includes(",") || separator === ";";
  if (mayBeComma && withPoint && withComma && withPoint !== withComma) {
    source.fail(`${show(text)} is ambiguous: it could be ${withPoint} or ${withComma}. Write it without a separator.`);
  }
  return [withPoint ?? withComma ?? figure, unit];
}

/**
 * Reads lengths in km. The unit stands in the cell, in a column of units as in NetBox, or in the heading.
 * A length without one is ignored, unless the scenario has chosen the column: metres are as common as km.
 */
export function lengthColumn<Key extends string>(
  table: Table<Key | "length" | "lengthUnit">,
  isChosen: boolean,
  source: Source,
  draft: Draft,
): (row: Row) => number | undefined {
  const heading = table.heading("length");
  const lastWord = heading.split(/\P{L}/u).findLast(Boolean) ?? "";
  const headingUnit = [
    headingKey(heading).replace(/^(cablelength|length|distance)/, ""),
    lastWord.toLowerCase(),
    /km/i.test(heading) ? "km" : "",
  ].find((unit) => KM_PER_UNIT.has(unit));

  return (row) => {
    const text = table.text(row, "length");
    if (text === "") return undefined;
    const [figure, cellUnit] = splitQuantity(text, table.layout.separator, source) ?? [];
    let unit = cellUnit ?? (table.text(row, "lengthUnit") || headingUnit);
    if (unit === undefined) {
      draft.assume("delay", isChosen ? "read lengths as km" : `ignored values without a unit in ${show(heading)}`);
      if (!isChosen) return undefined;
      unit = "km";
    }
    const km = KM_PER_UNIT.get(unit.toLowerCase());
    if (km === undefined) {
      if (isChosen || headingUnit) source.fail(`unknown unit of length ${show(unit)}. Use km, m, cm, mi, ft or in.`);
      draft.ignore("unknown unit", unit);
      return undefined;
    }
    return km * (figure === undefined ? table.number(row, "length")! : source.number(figure, "the length"));
  };
}
