// `npm run docs` runs this file with --update, which writes the tables into the pages.
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { fill } from "./fill.js";
import { GENERATORS } from "./generators/index.js";
import { projectFiles, read } from "./pages.js";

const pages = projectFiles("**/*.md").filter((file) => read(file).includes("<!-- table:"));

test.for(pages)("the tables of %s are the source's; if not, run npm run docs", async (file, { expect }) => {
  await expect(fill(read(file), GENERATORS)).toMatchFileSnapshot(join(ROOT, file));
});

test("a marker's table is replaced, and nothing else", () => {
  const echo = (...words) => [["A", "Empty", "B"], words.toSpliced(1, 0, "")];
  const rest = "\n\n| Typed |\n|---|\n\n```\n<!-- table: echo in code -->\n```\n";
  expect(fill(`<!-- table: echo x y|z -->\n| Old |\n|---|\n| row |${rest}`, { echo })).toBe(
    `<!-- table: echo x y|z -->\n| A | B |\n|---|---|\n| x | y\\|z |${rest}`,
  );
});

test("a marker chooses keys below a path, with defaults from the schema or from their descriptions", () => {
  const table = (...words) => GENERATORS.keys(...words).map(([key, byDefault]) => `${key} ${byDefault}`.trim());
  expect(table("isps.transit", "at..bandwidth", "hops", "-delay").slice(1)).toEqual([
    "`at` Required",
    expect.stringMatching(/^`bandwidth`/),
    "`hops` `0`",
  ]);
  expect(table("isps.cache", "price", "+price").slice(1)).toEqual(["`price.perGB` `0`", "`price.perRouter` `0`"]);
  expect(table("isps.demand", "consumers")[1]).toBe("`consumers` 1");
  expect(() => table("isps.cash")).toThrow('no key "cash"');
});
