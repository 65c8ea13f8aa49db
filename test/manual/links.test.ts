import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { FENCE, projectFiles, read } from "./pages.js";

/** The anchors that GitHub gives a page's headings, and those written as HTML. */
function anchorsOf(page) {
  const text = page.replace(FENCE, "");
  const slugs = [...text.matchAll(/^#+ +(.*)/gm)].map(([, heading]) =>
    heading
      .replace(/\]\(.*?\)/g, "")
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
  const earlier = (slug, place) => slugs.slice(0, place).filter((other) => other === slug).length;
  const unique = slugs.map((slug, place) => (earlier(slug, place) ? `${slug}-${earlier(slug, place)}` : slug));
  return [...unique, ...[...text.matchAll(/<\w+ (?:id|name)="(.+?)"/g)].map(([, id]) => id)];
}

/** Where a page's relative links and pictures point. */
function targetsOf(page) {
  const prose = page.replace(FENCE, "").replace(/`[^`\n]*`/g, "code");
  const links = prose.matchAll(/\]\(([^)\s]+)[^)]*\)|^\[[^\]^]+\]: +(\S+)|\b(?:src|srcset|href)="(.+?)"/gm);
  return [...links].map((match) => match[1] ?? match[2] ?? match[3]).filter((target) => !/^[a-z]+:/.test(target));
}

function isAlive(target, from) {
  const [path, anchor] = decodeURI(target).split("#");
  const file = path ? posix.join(posix.dirname(from), path) : from;
  if (file.startsWith("..") || !existsSync(join(ROOT, file))) return false;
  return anchor === undefined || !file.endsWith(".md") || anchorsOf(read(file)).includes(anchor);
}

test("links, pictures and anchors are found as GitHub finds them", () => {
  const page = [
    "# A run's `time`, in [all](x.md)",
    "## Limits\n## Limits",
    '[a](a.md#b) ![b](b.png "title") <img src="c.svg"> [web](https://example.org) `[code](d.md)`',
    "[e]: e.md",
    "```sh\n# A comment\n[f](f.md)\n```",
  ].join("\n");
  expect(anchorsOf(page)).toEqual(["a-runs-time-in-all", "limits", "limits-1"]);
  expect(targetsOf(page)).toEqual(["x.md", "a.md#b", "b.png", "c.svg", "e.md"]);
  const targets = ["../LICENSE", "../CONTRIBUTING.md#contributing", "../CONTRIBUTING.md#gone", "LICENSE"];
  expect(targets.map((target) => isAlive(target, "docs/page.md"))).toEqual([true, true, false, false]);
});

test("no relative link, anchor or picture in a Markdown file is dead", () => {
  const links = projectFiles("**/*.md").flatMap((file) => targetsOf(read(file)).map((target) => [target, file]));
  expect(links.length).toBeGreaterThan(100);
  expect(links.filter(([target, file]) => !isAlive(target, file)).map((link) => link.join(" in "))).toEqual([]);
});

test("every page of the manual that a source file names is there", () => {
  const files = [...projectFiles("**/*.{ts,tsx,js,mjs,py,yaml,html,cff}"), ...projectFiles(".ci/*")];
  const named = files
    .filter((file) => file !== "test/manual/links.test.ts")
    .flatMap((file) =>
      [...read(file).matchAll(/(?<![\w/])docs\/[\w/-]+(\.\w+)?(#[\w-]+)?/g)].map(([path]) => [path, file]),
    );
  expect(named.length).toBeGreaterThan(5);
  expect(named.filter(([path]) => !isAlive(path, ".")).map((link) => link.join(" in "))).toEqual([]);
});
