import { appendFileSync, cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { plot, run } from "../../../../index.js";
import { cli, ROOT } from "../../../support/cli.js";
import { scratch, trace } from "../../../support/scratch.js";
import { line } from "../../../support/simulate.js";
import { elementsOf, textsOf } from "../report/svg.js";
import { read, readCsv } from "../sweep/harness.js";
import { madeUpSweep, PLACEMENT, SIZE, threeKeys } from "./harness.js";

async function plotted(options = {}, folder = threeKeys()) {
  await plot(folder, { name: "f", ...options });
  const path = (ending) => join(folder, "figures", `f.${ending}`);
  const edit = (ending, from, to) => writeFileSync(path(ending), read(path(ending)).replace(from, to));
  return { folder, path, edit };
}
const one = { where: { alpha: 1 } };

test.each([one, {}])(
  "with %j, the PDF and the SVG have the size asked for, and their text is text",
  async (options) => {
    const { path } = await plotted({ ...options, size: "5x3in" });
    const [width, height] = ["width", "height"].map((side) => elementsOf(read(path("svg")))[0][side]);
    for (const [side, points] of [
      [width, 360],
      [height, 216],
    ])
      expect(points - Number(side.replace("pt", ""))).toBeOneOf([0, 1, 2]);
    expect(textsOf(read(path("svg")))).toEqual(expect.arrayContaining(["Cache size (MB)", "Hit ratio (%)", "LCD"]));

    const pdf = readFileSync(path("pdf"), "latin1");
    expect(pdf).toContain(`/MediaBox [0 0 ${width.replace("pt", "")} ${height.replace("pt", "")}]`);
    expect(pdf).toMatch(/\/FontFile2[\s\S]*\/ToUnicode/);
    expect(pdf).not.toMatch(/\/Subtype \/Image|\/BaseFont \/Helvetica/);
    const streams = [...pdf.matchAll(/stream\n([\s\S]*?)\nendstream/g)].map(([, bytes]) =>
      inflateSync(Buffer.from(bytes, "latin1")).toString(),
    );
    const page = streams.find((stream) => / T[Jj]$/m.test(stream));
    // All scalings before the first thing that is painted must together leave a point a point.
    const scales = [...page.slice(0, page.search(/^f$/m)).matchAll(/^(\S+) 0 0 \S+ \S+ \S+ cm$/gm)];
    expect(scales.reduce((product, [, scale]) => product * scale, 1)).toBeCloseTo(1, 3);
  },
);

test.each([one, {}])("with %j, the specification and the data give the same figure again", async (options) => {
  const { path } = await plotted({ ...options, labels: { lce: '=1, "a"', lcd: "#<b>" } });
  const before = ["svg", "pdf"].map((ending) => read(path(ending)));
  const notes = [];
  await plot(path("vl.json"), { onWarning: (note) => notes.push(note) });
  expect([["svg", "pdf"].map((ending) => read(path(ending))), notes]).toEqual([before, []]);
});

test("an edited specification is drawn, with data that a spreadsheet has saved", async () => {
  const { path, edit } = await plotted(one);
  edit("vl.json", "Hit ratio (%)", "Hits");
  writeFileSync(path("csv"), "\uFEFFseries;x;y;low;high\r\nLCE;1;700,5;;\r\nLCD;10;899,5;;\r\n");
  await plot(path("vl.json"));
  expect(textsOf(read(path("svg")))).toEqual(expect.arrayContaining(["Hits", "800"]));
});

test.each(["vl.json", "csv", "svg", "pdf"])(
  "an edited .%s is not replaced, and nothing else is written",
  async (ending) => {
    const { folder, path } = await plotted(one);
    await plot(folder, { name: "f", where: { alpha: 2 } });
    appendFileSync(path(ending), " ");
    const all = () => ["vl.json", "csv", "svg", "pdf"].map((each) => read(path(each)));
    const before = all();
    await expect(plot(folder, { name: "f", ...one })).rejects.toThrow(`f.${ending} has been edited`);
    expect(all()).toEqual(before);
  },
);

test("a user's own file is not replaced", async () => {
  const out = scratch({ "f.csv": "mine" });
  await expect(plot(threeKeys(), { out, name: "f" })).rejects.toThrow("is not from cachefed plot");
  expect(readdirSync(out)).toEqual(["f.csv"]);
});

test("a specification loads nothing from outside its folder", async () => {
  const { folder, path } = await plotted(one);
  const outside = join(folder, "outside.csv");
  cpSync(path("csv"), outside);
  symlinkSync(outside, join(folder, "figures", "link.csv"));
  const spec = JSON.parse(read(path("vl.json")));
  const drawn = (changes) => {
    writeFileSync(path("vl.json"), JSON.stringify({ ...spec, ...changes }));
    return plot(path("vl.json"));
  };
  for (const url of ["../outside.csv", outside, `file://${outside}`, "link.csv"]) {
    await expect(drawn({ data: { ...spec.data, url } })).rejects.toThrow("is no file in this folder");
    const transform = [{ lookup: "x", from: { data: { url }, key: "x", fields: ["n"] } }];
    await expect(drawn({ transform })).rejects.toThrow("is no file in this folder");
  }
  await expect(drawn({ layer: [{ mark: { type: "image", url: outside } }] })).rejects.toThrow(
    "loads nothing but its data",
  );
});

test.each([
  ["vl.json", '"field": "high"', '"field": "hihg"', 'no column "hihg". Did you mean "high"?'],
  ["vl.json", '"type": "line"', '"type": "lien"', 'no mark "lien". Did you mean "line"?'],
  ["vl.json", 'v6.json",', 'v6.json"', "f.vl.json:3: is not JSON"],
  ["csv", "LCE,1,", "Mine,1,", 'the series "Mine", which this scale\'s domain lacks'],
  ["csv", "LCE,1,", "LCE,,", "f.csv:2: this point has no x"],
  ["csv", "LCE,1,", "LCE,one,", "f.csv:2: "],
])("in the .%s, %s changed to %s is refused", async (ending, from, to, message) => {
  const { path, edit } = await plotted(one);
  edit(ending, from, to);
  await expect(plot(path("vl.json"))).rejects.toThrow(message);
});

test("names that objects have by themselves are drawn like any other", async () => {
  const folder = madeUpSweep({ [SIZE]: [1, 2], [PLACEMENT]: ["constructor", "toString"] }, () => ({ hitRatio: 0.5 }));
  for (const options of [{}, { x: "placement" }, { panels: "placement" }]) {
    const { path } = await plotted(options, folder);
    expect(read(path("svg"))).toMatch(/constructor<[\s\S]*toString</);
  }
});

test("a report's plot is drawn again with its data, and its map is scaled", async () => {
  const out = scratch();
  await run(line(2, { cache: { size: 2 }, demand: trace("0 r1 x", "1 r1 x") }), { agents: 0, out });
  const [delays] = await plot(join(out, "plots/delay-distribution.svg"));
  expect(readCsv(out, "figures/delay-distribution.csv").map(({ y }) => y)).toEqual(["0", "50", "100"]);
  const [map] = await plot(join(out, "plots/map.svg"));
  expect([delays.widthMm, map.widthMm, map.files.length]).toEqual([84, 177, 2]);
});

test("the command plots a sweep of the first release, also as the only one in a reproduction's folder", async () => {
  const folder = scratch();
  mkdirSync(join(folder, "sweeps"));
  cpSync(join(ROOT, "test/stored/version-1/sweep"), join(folder, "sweeps/grid"), { recursive: true });
  const flags = ["--where", "replacement=lfu,lru", "--label", "lru=p = 1", "--y-range", "0:50", "--name", "f"];
  expect(await cli("plot", folder, ...flags)).toMatchObject({ code: 0, stdout: expect.stringContaining("f.pdf") });
  // The hit ratios of its runs.csv.
  expect(readCsv(folder, "figures/f.csv").map(({ x, y }) => [x, y])).toEqual([
    ["LFU", "42"],
    ["p = 1", "34"],
  ]);
  expect((await cli("plot", folder, "--list")).stdout).toMatch(
    /replacement +lru \| lfu[\s\S]*meanDelayMs +Mean delay \(ms\)/,
  );
  expect(await cli("plot", folder, "--x", "replacment")).toMatchObject({ code: 2 });
});
