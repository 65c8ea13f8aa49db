import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, win32 } from "node:path";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { csvPieces } from "../../../coordinator/results/output/csv.js";
import { nearestExisting, writeFolder } from "../../../coordinator/results/output/folder.js";
import { jsonLines, parseJson, piecesOf, toJson } from "../../../coordinator/results/output/json.js";
import { run, sweep } from "../../../dist/index.js";
import { ROOT } from "../../support/cli.js";
import { scratch, trace } from "../../support/scratch.js";
import { line } from "../../support/simulate.js";

const toCsv = (rows) => [...csvPieces(rows)].join("");

test("the compact JSON means what JSON.stringify's does, also when it is read line by line", () => {
  const property = fc.property(fc.dictionary(fc.string(), fc.jsonValue()), (value) => {
    const expected = JSON.parse(JSON.stringify(value));
    expect(JSON.parse(toJson(value))).toEqual(expected);
    expect(parseJson(Buffer.from(toJson(value)), 0)).toEqual(expected);
  });
  fc.assert(property, { seed: 1 });
});

test("large results are written in pieces, since a string has a limit", () => {
  const links = Array.from({ length: 50_000 }, (_, link) => ({ from: `r${link}`, to: "x".repeat(100) }));
  for (const text of [jsonLines({ links }), csvPieces(links)]) {
    const lengths = Array.from(piecesOf(text), ({ length }) => length);
    expect([lengths.length > 3, Math.max(...lengths) < 2e6]).toEqual([true, true]);
  }
  expect(parse(toCsv(links), { columns: true })).toEqual(links);
});

test("a name that a spreadsheet would run stays text, whichever separator it splits on", () => {
  expect(toCsv([{ isp: "=1+1", requests: -2 }])).toBe("isp,requests\n'=1+1,-2\n");
  expect(toCsv([{ isp: "x;y" }])).toBe('isp\n"x;y"\n');
  const names = ["x;=1+1;y", "x\t@a", 'x;"=1', "x\n+1", "x;;-1"];
  const text = toCsv(names.map((name) => ({ kind: "router", [names[0]]: name })));
  expect(text.split(/[,;\t\n]/).filter((cell) => /^"*[=+@-]/.test(cell))).toEqual([]);
  expect(parse(text, { from: 2 }).map(([, name]) => name.replace("'", ""))).toEqual(names);
});

test("if one file cannot be written, none is replaced", () => {
  const folder = scratch({ "results.json": "earlier", plots: "a file where a folder is needed" });
  expect(() => writeFolder(folder, Object.entries({ "results.json": "new", "plots/a.svg": "" }))).toThrow(
    /Could not write/,
  );
  expect(readdirSync(folder).sort()).toEqual(["plots", "results.json"]);
  expect(readFileSync(join(folder, "results.json"), "utf8")).toBe("earlier");
});

test("a folder on a Windows drive that does not exist is refused", () => {
  expect(() => nearestExisting("Q:\\out\\first", win32)).toThrow("Q:\\ does not exist.");
});

describe("only what Cachefed wrote is replaced", () => {
  const scenario = () => line(2, { cache: { size: 1 }, demand: trace("0 r1 a", "1 r1 a") });
  const runInto = (out, more = {}) => run({ ...scenario(), ...more }, { agents: 0, out });

  test.each(["links.csv", "report.html", "plots/map.svg", "results.json", "baseline.json", "checkpoints/run.yaml"])(
    "a user's %s stays, whatever lies beside it",
    async (name) => {
      const earlier = scratch();
      await runInto(earlier);
      for (const folder of [scratch({ "runs/.keep": "" }), scratch({ "manifest.json": "{}" }), earlier]) {
        cpSync(scratch({ [name]: '{ "mine": true }' }), folder, { recursive: true });
        await expect(runInto(folder)).rejects.toThrow(`${join(folder, name)} is not from an earlier run`);
        expect(readFileSync(join(folder, name), "utf8")).toBe('{ "mine": true }');
      }
    },
  );

  test.each(["runs.csv", "summary.csv", "manifest.json", "plots/delay.svg"])(
    "so does %s in a sweep's",
    async (name) => {
      const out = scratch({ [name]: "mine", "runs/.keep": "" });
      await expect(sweep(scenario(), { out, jobs: 1 })).rejects.toThrow("would be lost");
    },
  );

  test("so does one that comes during the run, whose results are then in the error", async () => {
    const out = scratch();
    const onStop = async () => {
      writeFileSync(join(out, "links.csv"), "mine");
      return { untilNs: Number.POSITIVE_INFINITY };
    };
    const error = await run(scenario(), { agents: 0, out, onStop }).catch((error) => error);
    expect([error.name, error.output.results.totals.cacheHits]).toEqual(["RunError", 1]);
    expect([readdirSync(out).filter((name) => name !== "plots"), readFileSync(join(out, "links.csv"), "utf8")]).toEqual(
      [["links.csv"], "mine"],
    );
  });

  test("all of its own files are known again, those of the first release too", async () => {
    const out = scratch();
    cpSync(join(ROOT, "test/stored/version-1/finished"), out, { recursive: true });
    cpSync(join(ROOT, "test/stored/version-1/sweep"), out, { recursive: true });
    for (let turn = 0; turn < 2; turn++) {
      await sweep({ ...scenario(), sweep: { "isps.A.cache.size": [1, 2] } }, { out, jobs: 1 });
      await runInto(out, { baseline: { "isps.A.cache.size": 0 }, name: "two\nlines", seed: -1 });
      await runInto(out, { run: { warmup: "5s" } });
    }
    expect(JSON.parse(readFileSync(join(out, "results.json"), "utf8")).totals.requests).toBe(0);
  });
});
