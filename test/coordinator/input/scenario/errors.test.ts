import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { check, InputError } from "../../../../index.js";
import { scratchFile } from "../../../support/scratch.js";
import { simulate } from "../../../support/simulate.js";

const GOOD = `version: 1
catalog: { objects: 100, popularity: { type: zipf, alpha: 0.8 } }
defaults:
  cache: { size: 10, replacement: lru }
  demand: { at: r2, rate: 2, requests: 50 }
isps:
  A:
    topology: { type: line, routers: 3 }
    transit: [{ at: r3, delay: 50ms }]
  Zürich:
    topology: { links: [[r1, r2, 5ms]] }
links:
  - { customer: Zürich/r1, provider: A/r1, delay: 5ms }
`;

async function messageFor(text, options = {}) {
  const error = await check(scratchFile("s.yaml", text), options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message.replace(/^\S*s\.yaml/gm, "s.yaml");
}

describe("a wrong scenario gets its file, line, key and remedy", () => {
  test.each([
    ["lru", "lur", 's.yaml:4:35: defaults.cache.replacement: unknown policy "lur". Did you mean "lru"?'],
    ["transit:", "transti:", 's.yaml:9:5: isps.A.transti: unknown key. Did you mean "transit"?'],
    ["50ms", "50", "s.yaml:9:32: isps.A.transit[0].delay: expected a time with its unit"],
    ["at: r3", "at: r4", 's.yaml:9:21: isps.A.transit[0].at: A has no router "r4".'],
    ["at: r2", "at: r3", 's.yaml:5:17: defaults.demand.at: for ISP Zürich: Zürich has no router "r3".'],
    ["0.8", "0,8", "s.yaml:2:61: catalog.popularity.8: a comma inside { } starts a new key."],
    ["size: 10", "size: 1.5", "s.yaml:4:18: defaults.cache.size: expected a whole number of packets"],
    [", requests: 50", "", "s.yaml:5:3: defaults.demand: for ISP A: would never end."],
    [
      "rate: 2",
      "rate: 1e-9",
      "s.yaml:5:27: defaults.demand.rate: for ISP A: at this rate the requests take more than 104",
    ],
    ["provider: A/r1", "provider: a/r1", 's.yaml:13:38: links[0].provider: unknown ISP "a". Did you mean "A"?'],
    [
      "customer: Zürich/r1, provider: A/r1",
      "peers: [Zürich/r1, A/r1]",
      "s.yaml:10:3: isps.Zürich: has demand, but no route",
    ],
    ["version: 1", "version: 2", "s.yaml:1:10: version: this Cachefed reads scenarios of version 1, found 2."],
    ["version: 1", "version:\u00A01", "s.yaml:1:1: this line has a no-break space."],
    ["  demand", "\tdemand", "s.yaml:5:1: a tab indents this line."],
    ["  Zürich:", "  A:", "s.yaml:10:3: this key is given twice."],
    ["routers: 3", "routers: 1e12", "s.yaml:8:38: isps.A.topology.routers: must be at most 1,000,000"],
    ["lru }", "{ type: lru, k: 2 } }", "defaults.cache.replacement.k: unknown parameter. lru takes none."],
    ["links:\n", "run: { duration: 105d }\nlinks:\n", "s.yaml:12:18: run.duration: must be at most 104d"],
    ["lru", "lcd", 'defaults.cache.replacement: unknown policy "lcd". It belongs under cache.placement.'],
    ["lru", "my-policy", "For one of your own, give --plugin."],
    ["type: line", "type:line", "s.yaml:8:17: isps.A.topology.type:line: put a space after the colon."],
    ["rate: 2", 'rate: "2"', 'defaults.demand.rate: expected a number, found "2". Remove the quotes.'],
    ["size: 10", 'size: "10"', 'such as 500MB, found "10". Remove the quotes.'],
    ["version: 1", 'version: "1"', 'found "1". Write version: 1.'],
    ["{ type: line, routers: 3 }", "zoo/Abilene", "For the dataset, write { dataset: zoo/Abilene }."],
    [GOOD, "", "s.yaml:1:1: is empty."],
  ])("%s -> %s", async (from, to, expected) => {
    expect(await messageFor(GOOD.replace(from, to))).toContain(expected);
  });

  test("a wrong override is blamed on --set, not on the file", async () => {
    const message = await messageFor(GOOD, { set: { "isps.A.transit[0].delay": "soon" } });
    expect(message).toMatch(/^--set isps\.A\.transit\[0\]\.delay: expected a time/);
  });
});

describe("limits", () => {
  const bomb = [
    "a0: &a0 [x, x]",
    ...Array.from({ length: 25 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}, *a${i}]`),
  ];
  test.each([
    ["an alias bomb", bomb.join("\n"), /aliases cannot be expanded/],
    ["an alias of itself", "isps: &a { A: *a }", /refers to itself/],
    ["deep brackets", `isps: ${"[".repeat(1e5)}`, /nested more than 32/],
    ["deep mappings", `isps: ${"{a: ".repeat(1e4)}1${"}".repeat(1e4)}`, /nested more than 32/],
    ["a gzip bomb", gzipSync(Buffer.alloc(2e7, "#")), /16 MB/],
  ])("%s is refused", async (_, text, expected) => {
    expect(await messageFor(text)).toMatch(expected);
  });
});

test("a scenario means the same however it was saved", async () => {
  const clean = await simulate(scratchFile("s.yaml", GOOD));
  const windows = GOOD.replaceAll("\n", "\r\n");
  const utf16 = Buffer.from(`\uFEFF${windows}`, "utf16le");
  for (const bytes of [`\uFEFF${windows}`, utf16, Buffer.from(utf16).swap16(), Buffer.from(windows, "latin1")]) {
    expect(await simulate(scratchFile("s.yaml", bytes))).toEqual(clean);
  }
  expect(Object.keys(clean.isps)).toEqual(["A", "Zürich"]);
});

test("a damaged scenario is either valid or refused cleanly", async () => {
  const scraps = [
    "",
    "null",
    "[]",
    "{}",
    "-1",
    "1e99",
    "'",
    "*a",
    "&a ",
    "\n",
    ":",
    ".nan",
    "__proto__",
    "none",
    "/",
    "!!binary ",
  ];
  const cut = fc.tuple(fc.nat(GOOD.length), fc.nat(12), fc.constantFrom(...scraps));
  const property = fc.asyncProperty(fc.array(cut, { minLength: 1, maxLength: 2 }), async (cuts) => {
    const text = cuts.reduce((all, [at, length, scrap]) => all.slice(0, at) + scrap + all.slice(at + length), GOOD);
    const outcome = await check(scratchFile("s.yaml", text)).catch((error) => error);
    expect(outcome instanceof InputError || outcome.isps.length > 0).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});
