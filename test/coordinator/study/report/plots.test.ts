import { expect, test } from "vitest";
import { layOut } from "../../../../coordinator/results/map/map-layout.js";
import { withLooks } from "../../../../coordinator/study/chart/looks.js";
import { mapPlot } from "../../../../coordinator/study/report/map-plot.js";
import { plotSvg } from "../../../../coordinator/study/report/plot-file.js";
import { barPlot, linePlot } from "../../../../coordinator/study/report/plots.js";
import { valueNames } from "../../../../coordinator/study/sweep/labels.js";
import { elementsOf } from "./svg.js";

const axes = { title: "t", x: { label: "x" }, y: { label: "y" } };
const drawn = async (chart) => elementsOf(await plotSvg(withLooks([chart])[0]));
/** Where the axis has this label. */
const tickOf = (elements, label) => elements.find(({ tag, text }) => tag === "text" && text === label).at;
const marksOf = (elements, kind) => elements.filter(({ parent }) => parent?.class?.includes(kind));
/** The two ends of the first interval. */
function intervalOf(elements) {
  const [{ at, x2, y2 }] = marksOf(elements, "mark-rule role-mark");
  return [at, { x: at.x + Number(x2), y: at.y + Number(y2) }];
}

test("an interval on a line is drawn between the ticks of its ends, on a logarithmic x axis", async () => {
  const points = [
    { x: 1, y: 50 },
    { x: 1000, y: 30, low: 20, high: 40 },
    { x: 10_000, y: 0 },
  ];
  const elements = await drawn(linePlot({ ...axes, x: { label: "x", log: true }, series: [{ name: "a", points }] }));
  const [low, high] = intervalOf(elements);
  const [first, last] = ["1", "10,000"].map((label) => tickOf(elements, label).x);
  expect(Math.abs(low.x - (first + 0.75 * (last - first)))).toBeLessThan(1);
  // A label's baseline lies a little below its tick.
  const [below20, below40] = [tickOf(elements, "20").y - low.y, tickOf(elements, "40").y - high.y];
  expect(below20).toBeCloseTo(below40, 1);
  expect(Math.abs(below20)).toBeLessThan(6);
});

test("a bar runs from 0 to its value, also below 0, with its interval", async () => {
  const values = [{ y: -10, low: -20, high: 10 }, undefined];
  const elements = await drawn(barPlot({ ...axes, groups: ["a", "b"], series: [{ name: "s", values }] }));
  const bars = elements.filter(({ tag, parent }) => tag === "path" && /mark-rect role-mark layer_0/.test(parent.class));
  expect(bars).toHaveLength(1);
  const [start, width] = /^M(\S+?),\S+?h(\S+?)v/.exec(bars[0].d).slice(1).map(Number);
  const ends = [bars[0].at.x + start, bars[0].at.x + start + width, ...intervalOf(elements).map(({ x }) => x)];
  const ticks = ["−10", "0", "−20", "10"].map((label) => tickOf(elements, label).x);
  for (const [place, end] of ends.entries()) expect(Math.abs(end - ticks[place])).toBeLessThan(1);
});

test("a line's axis leaves out 0 unless it is to reach that", async () => {
  const series = [{ name: "a", points: [1, 2].map((x) => ({ x, y: 50 + x })) }];
  const hasZero = async (y) => (await drawn(linePlot({ ...axes, y, series }))).some(({ text }) => text === "0");
  expect([await hasZero(axes.y), await hasZero({ label: "y", reach: [0] })]).toEqual([false, true]);
});

test.each([[[]], [[{ x: 0, y: 0 }]], [[{ x: 3, y: -2, low: -9, high: 1 }]]])(
  "%j is plotted without NaN",
  async (points) => {
    for (const log of [false, true]) {
      const plot = { ...axes, y: { label: "y", log }, groups: ["a"], series: [{ name: "a", points, values: points }] };
      for (const chart of withLooks([linePlot(plot), barPlot(plot)]))
        expect(await plotSvg(chart)).not.toMatch(/NaN|Infinity|undefined/);
    }
  },
);

test("a map with coordinates has north up and east to the right, also across the date line", () => {
  const places = { sydney: [151, -34], tokyo: [140, 36], seattle: [-122, 48] };
  const nodes = Object.entries(places).map(([name, place]) => ({ name, isp: "A", place }));
  const [sydney, tokyo, seattle] = layOut({ nodes, links: [] }).spots;
  expect([tokyo.x < sydney.x, sydney.x < seattle.x, seattle.y < tokyo.y, tokyo.y < sydney.y]).toEqual(
    Array(4).fill(true),
  );
});

test("a swept mapping with many keys is named by no more than tell it from the others", () => {
  const many = { type: "a", m: 0, n: 1 };
  const values = ["lce", { ...many, p: 1 }, { ...many, p: 2 }, { ...many, type: "b", p: 3 }, [1, 2]];
  expect(valueNames({ path: "x", values })).toEqual(["lce", "a, p: 1", "a, p: 2", "b", "[1, 2]"]);
});

test("a policy with a parameter or two is named with them", () => {
  expect(valueNames({ path: "x", values: ["lce", { type: "prob", p: 0.1 }] })).toEqual(["lce", "prob, p: 0.1"]);
});

test("a large map names its border router and its busiest, and not all", () => {
  const nodes = Array.from({ length: 60 }, (_, i) => ({
    name: `A/r${i}`,
    isp: "A",
    ...(i === 59 && { transitBps: 0 }),
  }));
  const links = nodes.slice(1).map((_, i) => ({ from: i, to: i + 1, kind: "internal", loadBps: i === 30 ? 1000 : 1 }));
  const spots = nodes.map((_, i) => ({ x: i % 10, y: Math.floor(i / 10) }));
  const names = new Set(
    elementsOf(mapPlot({ nodes, links }, spots)).flatMap(({ text }) => (/^r\d+$/.test(text) ? text : [])),
  );
  expect([...names].slice(0, 3)).toEqual(["r59", "r30", "r31"]);
  expect(names.size).toBeLessThan(20);
});
