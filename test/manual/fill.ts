import { suggest } from "../../shared/base/errors.js";
import { FENCE } from "./pages.js";

/** Makes a table, as rows of Markdown cells with the headings first, from the words that follow its name in a marker. */
export type Generator = (...words: string[]) => string[][];

const MARKED_TABLE = /^(?<marker><!-- table: (?<words>.+?) -->)$(?:\n\|.*)*/;

/** The page, with a fresh table directly below each line `<!-- table: GENERATOR WORD... -->`. */
export function fill(page: string, generators: Record<string, Generator>): string {
  return page.replace(new RegExp(`${FENCE.source}|${MARKED_TABLE.source}`, "gm"), (text, ...rest) => {
    const { marker, words } = rest.at(-1);
    if (!marker) return text;
    const [name, ...others] = words.split(/ +/);
    const generator = generators[name];
    if (!generator) throw new Error(`${marker}: unknown generator. ${suggest(name, Object.keys(generators))}`);
    return `${marker}\n${markdownTable(generator(...others))}`;
  });
}

/** It leaves out a column that is empty in every row. */
function markdownTable([headings, ...rows]: string[][]): string {
  if (rows.length === 0) throw new Error(`The table of ${headings.join(", ")} has no rows.`);
  const used = [...headings.keys()].filter((column) => rows.some((row) => row[column]));
  const cell = (text = ""): string => (text ? ` ${text.replaceAll("|", "\\|").replaceAll("\n", " ")} ` : " ");
  const line = (row: string[]): string => `|${used.map((column) => cell(row[column])).join("|")}|`;
  return [line(headings), `|${"---|".repeat(used.length)}`, ...rows.map(line)].join("\n");
}
