import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { estimate } from "../../../../coordinator/study/sweep/estimate.js";
import { pluginFiles } from "../../../../coordinator/study/sweep/plugin-files.js";
import { IncompleteSweep, InputError, sweep } from "../../../../index.js";
import { scratch, trace } from "../../../support/scratch.js";
import { line, simulate } from "../../../support/simulate.js";
import { GRID, keptIn, plugin, project, read, readCsv } from "./harness.js";

test("an interval takes Student's t from the tables", () => {
  // 1 to 5 have the standard error sqrt(2.5 / 5), and t is 2.7764 for 4 degrees of freedom, 12.7062 for 1.
  expect(estimate([1, 2, 3, 4, 5]).high).toBeCloseTo(3 + 2.7764 * Math.sqrt(0.5), 3);
  expect(estimate([0, 2]).low).toBeCloseTo(1 - 12.7062, 3);
  expect(estimate([0.1, 0.1, 0.1])).toEqual({ n: 3, mean: 0.1, low: 0.1, high: 0.1 });
  expect(estimate([7])).toEqual({ n: 1, mean: 7 });
});

test("a scenario given as an object is swept to the values worked out by hand", async () => {
  // The origin is 2 x 50 ms away. A store of one packet has x for the second request, but not the fourth.
  const demand = trace("0 r1 x", "1 r1 x", "2 r1 y", "3 r1 x");
  const { rows, summary, runs } = await sweep(line(1, { demand }, { sweep: { "isps.A.cache.size": [0, 1, 2] } }), {
    jobs: 1,
  });
  expect(rows.map(({ values, isp, figures }) => [values["isps.A.cache.size"], isp, figures.cacheHits])).toEqual([
    [0, "A", 0],
    [1, "A", 1],
    [2, "A", 2],
  ]);
  expect(summary.map(({ totals }) => totals.meanDelayMs.mean)).toEqual([100, 75, 50]);
  expect(runs[2].results().routers["A/r1"].hits).toBe(2);
});

test("the tables hold what single runs give, and replication k has one seed at every point", async () => {
  const { file, out } = project();
  const { runs } = await sweep(file, { out, seed: 40 });
  const rows = readCsv(out, "runs.csv");
  expect(rows).toHaveLength(4 * 3 * 2);
  expect(new Set(rows.map((row) => `${row.replication}:${row.seed}`))).toEqual(new Set(["1:40", "2:41", "3:42"]));

  const set = { "defaults.cache.size": 20, "defaults.cache.placement": { type: "prob", p: 0.5 } };
  const singles = await Promise.all([40, 41, 42].map((seed) => simulate(file, { set, seed })));
  expect(runs.slice(-3).map((run) => run.results())).toEqual(singles);
  expect(rows.at(-1)).toMatchObject({
    "defaults.cache.placement": "{type: prob, p: 0.5}",
    isp: "B",
    cacheHits: String(singles[2].isps.B.cacheHits),
  });
  const [a, b, c] = singles.map(({ totals }) => totals.cacheHits);
  const standardError = Math.sqrt(((a - b) ** 2 + (b - c) ** 2 + (c - a) ** 2) / 18);
  const row = readCsv(out, "summary.csv").findLast(({ isp, metric }) => isp === "" && metric === "cacheHits");
  expect(Number(row.high)).toBeCloseTo((a + b + c) / 3 + 4.302653 * standardError, 3);
});

test("an extended sweep does only the new runs, and those whose file is damaged", async () => {
  const { file, out } = project();
  await sweep(file, { out, jobs: 1, report: false });
  const [cut, flipped] = keptIn(out).map((name) => join(out, "runs", name));
  writeFileSync(cut, readFileSync(cut).subarray(0, 100));
  writeFileSync(
    flipped,
    readFileSync(flipped).map((byte, at) => (at === 300 ? byte ^ 1 : byte)),
  );
  writeFileSync(join(out, "manifest.json"), '{ "kind": "cach');
  writeFileSync(
    file,
    `name: renamed\n${GRID.replace("[5, 20]", "[5, 10, 20]").replace("replications: 3", "replications: 4")}`,
  );
  const { simulated, runs } = await sweep(file, { out, jobs: 1, report: false });
  expect([simulated, runs.length]).toEqual([6 * 4 - 4 * 3 + 2, 6 * 4]);
});

test("a run is done again when a file that it reads without naming it has changed", async () => {
  const { folder, file, out } = project(
    `catalog: { objects: 5, popularity: { type: zipf, alpha: 1 } }
defaults: { demand: { at: a1, rate: 1, requests: 5 }, transit: { at: b1, delay: 1ms } }
isps: { A: {} }
sweep: { isps.A.topology: [{ dataset: rocketfuel/3967 }, { file: latencies.intra }, { links: [[a1, b1, 1ms]] }] }`,
    Object.fromEntries(
      ["", "rocketfuel/3967/"].flatMap((at) =>
        ["latencies", "weights"].map((half) => [`${at}${half}.intra`, "a1 b1 1\n"]),
      ),
    ),
  );
  const before = process.env.CACHEFED_DATA;
  process.env.CACHEFED_DATA = folder;
  try {
    const simulated = async () => (await sweep(file, { out, jobs: 1, report: false })).simulated;
    expect(await simulated()).toBe(3);
    for (const half of ["weights.intra", "rocketfuel/3967/weights.intra"])
      writeFileSync(join(folder, half), "a1 b1 2\n");
    expect(await simulated()).toBe(2);
  } finally {
    process.env.CACHEFED_DATA = before ?? "";
  }
});

test("a plug-in counts with the files that it imports", async () => {
  const folder = scratch({
    "a.ts": 'import { b } from "./lib/b.js"; import "node:fs"; // import "./gone.js"',
    "lib/b.ts": 'export * from "../a"; const c = require("../c.json");',
    "c.json": "1",
    "other.ts": "",
  });
  expect(await pluginFiles([join(folder, "a.ts")])).toEqual(
    ["a.ts", "lib/b.ts", "c.json"].map((name) => join(folder, name)),
  );
});

test("a worker that crashes fails only its run, and a mended plug-in has its runs done again", async () => {
  const { folder, file, out } = project(GRID.replace("[lce, {", "[mine, {"), {
    "mine.ts": plugin("if (crashes) process.exit(3)", 'import { crashes } from "./flag.js";'),
    "flag.ts": "export const crashes = true;",
  });
  const options = {
    out,
    jobs: 1,
    plugins: [join(folder, "mine.ts")],
    set: { replications: 1, "defaults.cache.size": 5 },
  };
  const error = await sweep(file, options).catch((reason) => reason);
  expect(error).toBeInstanceOf(IncompleteSweep);
  expect(error.message).toBe(
    "No results for 1 of 2 runs:\n  defaults.cache.placement=mine, replication 1 (seed 1): its worker exited with code 3.",
  );
  expect(readCsv(out, "runs.csv").map((row) => row.isp)).toEqual(["A", "B"]);
  expect(read(out, "report.html")).toContain("1 run failed or did not finish");
  writeFileSync(join(folder, "flag.ts"), "export const crashes = false;");
  expect((await sweep(file, options)).simulated).toBe(2);
});

test("during a sweep, editing its scenario changes nothing, and editing an input fails the runs after it", async () => {
  const scenario = GRID.replace("{ type: line, routers: 3 }", "{ file: map.csv }");
  const { folder, file, out } = project(scenario, { "map.csv": "from,to,delay_ms\nr1,r3,1\n" });
  const onProgress = ({ ended }) => {
    if (ended === 1) writeFileSync(file, "nonsense");
    if (ended === 10) appendFileSync(join(folder, "map.csv"), "\n");
  };
  const { output } = await sweep(file, { out, jobs: 1, report: false, onProgress }).catch((reason) => reason);
  expect(output.failures.map(({ reason }) => reason)).toEqual(Array(2).fill(expect.stringMatching(/map\.csv changed/)));
  expect(keptIn(out)).toHaveLength(10);
});

test.each([
  ["[lce, {", "[lec, {", /^\S+s\.yaml:11:30: sweep\.defaults\.cache\.placement\[0\]: unknown .*"lce"\?$/],
  ["p: 0.5", "p: 7", /^\S+s\.yaml:11:35: sweep\.defaults\.cache\.placement\[1\]: defaults\.cache\.placement\.p: /],
  ["defaults.cache.size:", "defaults.cache.sise:", /s\.yaml:10:3: sweep\.defaults\.cache\.sise: unknown key.*"size"/],
  ["defaults.cache.size: [5, 20]", "defaults.topology.routers: [3, 2]", /s\.yaml:10:34: sweep\S+routers\[1\]: .*r3/],
  ["at: r3", "at: r4", /^\S+s\.yaml:6:19: defaults\.transit\[0\]\.at: [^\n]*$/],
  ["[5, 20]", "[5, 5]", /s\.yaml:10:28: .*listed twice/],
  ["defaults.cache.size:", "seed:", /s\.yaml:10:3: sweep\.seed: .*replications/],
  ["[5, 20]", "5", /s\.yaml:10:24: .*a list/],
])("with %s changed to %s, nothing runs, and the error says where", async (good, bad, message) => {
  const { file, out } = project(GRID.replace(good, bad));
  const error = await sweep(file, { out, jobs: 1 }).catch((reason) => reason);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(existsSync(out)).toBe(false);
});

test.each([
  ["runs.csv", "time,router,object\n0,r1,x\n", { "defaults.demand": { trace: "runs.csv" } }, /is an input/],
  ["manifest.json", '{ "name": "an app" }', {}, /not the manifest of a sweep/],
  ["manifest.json", '{ "kind": "cachefed-sweep", "version": 2 }', {}, /has version 2/],
])("a sweep does not replace %s holding %j", async (name, content, set, message) => {
  const { folder, file } = project(GRID, { [name]: content });
  await expect(sweep(file, { out: folder, jobs: 1, set })).rejects.toThrow(message);
  expect(read(folder, name)).toBe(content);
});
