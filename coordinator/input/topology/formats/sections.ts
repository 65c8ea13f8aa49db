import { formatCount } from "../../../../shared/base/units.js";
import type { Source } from "../model/source.js";

/** A table whose length the file states beforehand. */
export interface Section {
  name: string;
  announced: number;
  found: number;
}

/**
 * Reads tables that each start with a `heading`, whose two groups are a name and a count of rows.
 * Gives the last one's name, in lower case.
 */
export function readSections(
  source: Source,
  heading: RegExp,
  readRow: (section: Section, line: string) => void,
): string | undefined {
  let section: Section | undefined;
  for (const line of source.lines()) {
    const match = heading.exec(line);
    if (match) {
      if (section) checkComplete(section, source);
      section = { name: match[1]!.toLowerCase(), announced: Number(match[2]), found: 0 };
    } else if (section) {
      section.found++;
      readRow(section, line);
    }
  }
  if (section) checkComplete(section, source);
  return section?.name;
}

export function checkComplete({ name, announced, found }: Section, source: Source): void {
  if (found === announced) return;
  source.fail(`the file announces ${formatCount(announced)} ${name} but lists ${formatCount(found)}. Is it cut short?`);
}
