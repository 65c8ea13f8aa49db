import { expect, test } from "vitest";
import { sizeOf, styled } from "../../../../coordinator/study/plot/style.js";
import { sweepFigures } from "../../../../coordinator/study/plot/sweep-figures.js";
import { openSweep } from "../../../../coordinator/study/plot/sweep-folder.js";
import { dimensionsOf, labelWithUnit } from "../../../../coordinator/study/report/dimensions.js";
import { merge } from "../../../../index.js";
import { readCsv } from "../sweep/harness.js";
import { ALPHA, madeUpSweep, PLACEMENT, SIZE, threeKeys } from "./harness.js";

function chartOf(choices, folder = threeKeys()) {
  const notes = [];
  const note = (line) => notes.push(line);
  const [{ name, chart }] = sweepFigures(openSweep(folder), choices, note);
  return { ...styled(chart, choices, note), name, notes };
}
const pointsOf = ({ rows }) => rows.map(({ series, x, y }) => [series, x, y]);

test("a figure has the chosen keys, plain labels, and each point's mean with its Student-t interval", () => {
  const chart = chartOf({ x: "size", series: "placement", where: { alpha: 2 } });
  expect(pointsOf(chart)).toEqual([
    ["LCE", 1, 2],
    ["LCD", 1, 22],
    ["LCE", 10, 20],
    ["LCD", 10, 40],
  ]);
  // Two samples, 1 from their mean: the standard error is 1, and t is 12.706.
  expect(chart.rows[3].high).toBeCloseTo(52.706, 3);
  expect(chart).toMatchObject({ x: { label: "Cache size (MB)" }, y: { label: "Hit ratio (%)" }, notes: [] });
  expect(chart.name).toBe("hit-ratio-by-cache-size-2");
});

test("a swept key without a role makes panels with a note, and is not averaged", () => {
  const { rows, panels, notes } = chartOf({ x: "size", series: "placement" });
  expect(panels).toEqual(["Zipf exponent: 1", "Zipf exponent: 2"]);
  expect(rows.filter(({ series, x }) => series === "LCE" && x === 10).map(({ y }) => y)).toEqual([10, 20]);
  expect(notes).toEqual([expect.stringContaining(`--where '${ALPHA}=1'`)]);
});

test("ISPs can be the series, and a saving is against the reference", () => {
  const where = { alpha: 1, size: "10MB" };
  expect(pointsOf(chartOf({ x: "placement", series: "isp", where }))).toEqual([
    ["A", "LCE", 10],
    ["B", "LCE", 40],
    ["A", "LCD", 30],
    ["B", "LCD", 60],
  ]);
  const saving = chartOf({ metric: "saving", where });
  expect([saving.y.label, pointsOf(saving), saving.notes]).toEqual([
    "Transit saved against LCE (%)",
    [["LCD", "LCD", 25]],
    [],
  ]);
});

test("a policy looks the same whatever it is swept with or called, and no two look alike in grey", () => {
  const looksIn = (values, choices = {}) => {
    const folder = madeUpSweep({ [SIZE]: [1, 2], [PLACEMENT]: values }, () => ({ hitRatio: 0.5 }));
    return Object.fromEntries(chartOf(choices, folder).series.map(({ name, look }) => [name, look]));
  };
  const many = looksIn(["mine", "lce", { type: "prob", p: 0.1 }, "prob", "plbc", "hpc", "none"]);
  const few = looksIn(["hpc", "prob", "mine"], { labels: { hpc: "Hop-based" } });
  expect(few).toEqual({ "Hop-based": many.HPC, Prob: many.Prob, mine: many.mine });
  expect(new Set(Object.values(many).map(({ dash, shape }) => dash + shape)).size).toBe(7);
  expect(new Set(Object.values(many).map(({ colour }) => colour)).size).toBe(7);
});

test("whatever a figure leaves out is noted: missing runs, means of nothing, and 0 on a logarithmic axis", () => {
  const folder = madeUpSweep({ [SIZE]: [0, 1, 2, 3] }, ({ [SIZE]: size }, seed) =>
    size === 1 && seed === 2 ? undefined : { meanDelayMs: size === 3 ? 0 : 5, failed: size === 3 ? 9 : 0 },
  );
  const { rows, notes } = chartOf({ metric: "delay", log: "x" }, folder);
  expect(rows.map(({ x, n }) => [x, n])).toEqual([
    [0, 2],
    [1, 1],
    [2, 2],
  ]);
  expect(notes.join("\n")).toMatch(
    /1 of the sweep's 8 runs.*\n.*no meanDelayMs for 1 point.*3 packets.*\n.*1 point at or below 0/,
  );
});

test.each([
  [{ x: "sise" }, '--x: the sweep has no key "sise". Did you mean "size"?'],
  [{ metric: "hitRatoi" }, 'Did you mean "hitRatio"?'],
  [{ where: { placement: "lcee" } }, 'has no value "lcee". Did you mean "lce"?'],
  [{ where: { size: "5MB" } }, "Choose from: 1MB, 10MB."],
  [{ x: "size", panels: SIZE }, "named twice"],
  [{ isp: "a" }, 'Did you mean "A"?'],
  [{ labels: { lce: "LCD" } }, 'two values would be called "LCD"'],
  [{ x: "placement", log: "x" }, "has names, not numbers"],
  [{ yRange: [5, 1] }, "the lower first"],
  [{ form: "bar" }, 'Did you mean "bars"?'],
])("%j is refused", (choices, message) => {
  expect(() => chartOf(choices)).toThrow(message);
});

test("a size is in points, 72 to the inch", () => {
  expect(["3.5x2in", "25.4 mm", "10cm x 100pt"].map(sizeOf)).toEqual([
    { width: 252, height: 144 },
    { width: 72 },
    { width: 283, height: 100 },
  ]);
  expect(() => sizeOf("120")).toThrow("The units are");
});

test("keys get plain labels in one unit, and are told apart", () => {
  const swept = {
    "isps.A.cache.size": [10, 20],
    "isps.B.cache.size": ["512KiB", "1MiB"],
    "defaults.scheme.advertiseInterval": ["5ms", "1s"],
    "defaults.cache.placement": [0.1, 0.5].map((p) => ({ type: "prob", p })),
  };
  const dimensions = dimensionsOf(Object.entries(swept).map(([path, values]) => ({ path, values })));
  expect(dimensions.map((each) => [labelWithUnit(each), ...each.values.map(({ amount }) => amount)])).toEqual([
    ["Cache size of A (packets)", 10, 20],
    ["Cache size of B (MiB)", 0.5, 1],
    ["Advertise interval (ms)", 5, 1000],
    ["Chance of storing, p", 0.1, 0.5],
  ]);
});

test("the tables end with the scope and the swept amounts as numbers, and have every counter at every point", async () => {
  const swept = { [SIZE]: [7, "2kB"], "defaults.scheme": ["none", { type: "sharing", shared: "80%", offerStep: 0.1 }] };
  const folder = madeUpSweep(swept, (values, _, isp) => ({
    counters: values["defaults.scheme"] === "none" ? {} : { probes: isp ? 2 : 4 },
  }));
  await merge(folder, { report: false });
  const added = [
    "scope",
    `${SIZE}.number`,
    `${SIZE}.bytes`,
    ...["type", "shared.share", "offerStep"].map((key) => `defaults.scheme.${key}`),
  ];
  const [runs, totals, summary] = ["runs", "totals", "summary"].map((name) => readCsv(folder, `${name}.csv`));
  for (const table of [runs, totals, summary]) expect(Object.keys(table[0]).slice(-6)).toEqual(added);
  const cellsOf = (row) => [row.isp, row["counters.probes"], ...added.map((column) => row[column])];
  expect([runs[0], runs.at(-1), totals.at(-1)].map(cellsOf)).toEqual([
    ["A", "0", "A", "7", "", "none", "", ""],
    ["B", "2", "B", "", "2000", "sharing", "0.8", "0.1"],
    ["", "4", "all", "", "2000", "sharing", "0.8", "0.1"],
  ]);
  const probes = summary.filter(({ scope, metric }) => scope === "all" && metric === "counters.probes");
  expect(probes.map(({ mean }) => mean)).toEqual(["0", "4", "0", "4"]);
});
