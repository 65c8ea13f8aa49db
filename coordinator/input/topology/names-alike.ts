import { plural } from "../../../shared/base/units.js";
import { show } from "../../../shared/scenario/fields.js";

/** The differences that a person overlooks, each with what takes it out of a name. */
const DIFFERENCES: [what: string, remove: (name: string) => string][] = [
  [
    "their spaces",
    (name) =>
      name
        .replace(/[\u200b\u2060]/g, "")
        .replace(/\s+/g, " ")
        .trim(),
  ],
  ["the width of their letters", (name) => name.normalize("NFKC")],
  ["a final dot", (name) => name.replace(/\.$/, "")],
  ["case", (name) => name.toLowerCase()],
];

const plain = (name: string, kept?: string): string =>
  DIFFERENCES.reduce((text, [what, remove]) => (what === kept ? text : remove(text)), name);

/** Tells of names that look alike. They stay apart, as `a` and `A` may well be two routers. */
export function noteNamesAlike(names: readonly string[], clauses: string[]): void {
  const spellings = new Map<string, string>();
  let example: [string, string] | undefined;
  let count = 0;
  for (const name of names) {
    const key = plain(name);
    const earlier = spellings.get(key);
    if (earlier === undefined) spellings.set(key, name);
    else if (count++ === 0) example = [earlier, name];
  }
  if (example === undefined) return;
  const [one, other] = example;
  const differences = DIFFERENCES.map(([what]) => what).filter((what) => plain(one, what) !== plain(other, what));
  // A no-break space is also a wide form of the space, so that either step alone takes that difference out.
  const how = differences.join(" and ") || DIFFERENCES[0]![0];
  const more = count > 1 ? ` (and ${plural(count - 1, "more such name")})` : "";
  clauses.push(`kept ${show(one)} and ${show(other)} as two routers, though their names differ only in ${how}${more}`);
}
