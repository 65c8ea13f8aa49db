import { plural } from "../../../shared/base/units.js";
import { show } from "../../../shared/scenario/fields.js";

/** Tells of names that differ only in case. They stay apart, as `a` and `A` may well be two routers. */
export function noteNamesAlike(names: readonly string[], clauses: string[]): void {
  const spellings = new Map<string, string>();
  let example: string | undefined;
  let count = 0;
  for (const name of names) {
    const earlier = spellings.get(name.toLowerCase());
    if (earlier === undefined) spellings.set(name.toLowerCase(), name);
    else if (count++ === 0) example = `${show(earlier)} and ${show(name)}`;
  }
  if (example === undefined) return;
  const more = count > 1 ? ` (and ${plural(count - 1, "more such name")})` : "";
  clauses.push(`kept ${example} as two routers, though their names differ only in case${more}`);
}
