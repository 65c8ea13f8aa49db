// What people read: amounts, intervals, colours and letters.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { plot } from "../../dist/index.js";
import { formatBytes, formatMoney } from "../../shared/base/units.js";
import { formatChangeMs, formatShare, withInterval } from "../../shared/figures/quantities.js";
import { madeUpSweep, SIZE, threeKeys } from "../coordinator/study/plot/harness.js";
import { readCsv } from "../coordinator/study/sweep/harness.js";
import { cli, ROOT } from "../support/cli.js";
import { scratch } from "../support/scratch.js";
import { outcome, sample } from "./samples.js";

const euros = (amount) => formatMoney(amount, "EUR");

test.each([
  [0.4, 0.184, formatShare, "40.0% ± 18.4%"],
  [-0.05, 0.0002, formatShare, "−5.00% ± 0.02%"],
  [575.2, 20.97, euros, "575 EUR ± 21 EUR"],
  [88.8, 132.4, euros, "89 EUR ± 132 EUR"],
  [12_345.6, 0.3, euros, "12,345.6 EUR ± 0.3 EUR"],
  [1.234e9, 5e7, formatBytes, "1.23 GB ± 0.05 GB"],
  [2.5, 0.125, formatChangeMs, "+2.5 ms ± 0.1 ms"],
  [-12.34, 0.5, formatChangeMs, "−12.3 ms ± 0.5 ms"],
  [0, 0, formatBytes, "0 B ± 0 B"],
])("%d within %d has one unit and one precision", (mean, half, format, text) => {
  expect(withInterval({ mean, high: mean + half }, format)).toBe(text);
});

test("a hit ratio's interval is drawn between 0 and 100%", async () => {
  const folder = madeUpSweep({ [SIZE]: [1, 2] }, (_, seed) => ({ hitRatio: seed / 5, transitBytes: 1 }));
  const [{ name }] = await plot(folder, { metric: "hitRatio" });
  const rows = readCsv(folder, `figures/${name}.csv`);
  expect(rows.map(({ low, high }) => [Number(low), Number(high)])).toEqual([
    [0, 100],
    [0, 100],
  ]);
});

test.each([
  ["α ∈ [0,1], p ∝ 1/k", [expect.stringContaining("lacks the letters ∈ ∝")]],
  ["α ≤ 1, Привет → ≈", []],
])("a PDF with the title %s", async (title, expected) => {
  const notes = [];
  await plot(threeKeys(), { title, metric: "hitRatio", onWarning: (note) => notes.push(note) });
  expect(notes.filter((note) => note.includes("PDF"))).toEqual(expected);
});

test("every amount of money has its currency and its period", async () => {
  const out = scratch();
  const { stdout } = await cli("run", "sharing", "--agents", "0", "--set", "run={ duration: 1s }", "--out", out);
  expect(stdout).toMatch(/peering +EUR\/month\n[\s\S]*baseline EUR\/month +EUR\/month saved\n/);
  expect(stdout).not.toContain("bill");
  expect(readFileSync(join(out, "report.html"), "utf8")).toMatch(/The cost goes from [\d,]+ EUR to [\d,]+ EUR a month/);
});

test.each(["sharing", "two-isps", "demo", "match", "operator"])("the bundled %s has a currency", (name) => {
  expect(parse(readFileSync(join(ROOT, "scenarios", `${name}.yaml`), "utf8")).currency).toMatch(/^[A-Z]{3}$/);
});

test("an ISP has one colour in the map and in the plots", async () => {
  const out = scratch();
  await outcome("three-isps", { out, set: { run: { duration: "100ms" } } });
  const svg = (name) => readFileSync(join(out, "plots", `${name}.svg`), "utf8");
  const onMap = ["north", "south"].map((isp) => new RegExp(`fill="(#\\w+)"><title>${isp}/`).exec(svg("map"))[1]);
  const lines = [...svg("delay-distribution").matchAll(/<path[^>]* d="M[^"]*L[^"]*L[^"]*"[^>]* stroke="(#\w+)"/g)];
  expect([...new Set(lines.map(([, colour]) => colour))].filter((colour) => onMap.includes(colour))).toEqual(onMap);
});

test("s3-fifo rounds its small queue down, as libCacheSim does", async () => {
  expect((await outcome(sample("s3-fifo-odd-size"))).totals.originFetches).toBe(114);
});
