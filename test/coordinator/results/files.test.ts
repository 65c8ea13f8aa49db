import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { toCsv, toJson } from "../../../coordinator/results/files.js";
import { writeFolder } from "../../../coordinator/results/folder.js";
import { scratch } from "../../support/scratch.js";

test("the compact JSON means what JSON.stringify's does", () => {
  const property = fc.property(fc.dictionary(fc.string(), fc.jsonValue()), (value) => {
    expect(JSON.parse(toJson(value))).toEqual(JSON.parse(JSON.stringify(value)));
  });
  fc.assert(property, { seed: 1 });
});

test("a name that a spreadsheet would run stays text", () => {
  expect(toCsv([{ isp: "=1+1", requests: 2 }])).toBe("isp,requests\n'=1+1,2\n");
});

test("if one file cannot be written, none is replaced", () => {
  const folder = scratch({ "results.json": "earlier", plots: "a file where a folder is needed" });
  expect(() => writeFolder(folder, Object.entries({ "results.json": "new", "plots/a.svg": "" }))).toThrow(
    /Could not write/,
  );
  expect(readdirSync(folder).sort()).toEqual(["plots", "results.json"]);
  expect(readFileSync(join(folder, "results.json"), "utf8")).toBe("earlier");
});
