import { expect, test } from "vitest";
import { layOut } from "../../../../coordinator/results/map/map-layout.js";
import { barPlot, linePlot } from "../../../../coordinator/study/report/plots.js";
import { valueNames } from "../../../../coordinator/study/sweep/labels.js";
import { elementsOf } from "./svg.js";

const axes = { title: "t", x: { label: "x" }, y: { label: "y" } };
const tickOf = (elements, label) => elements.find(({ tag, text }) => tag === "text" && text === label);
const whiskerOf = (elements) => elements.find(({ parent }) => parent?.class === "interval");

test("an interval on a line is drawn between the ticks of its ends, on a logarithmic x axis", () => {
  const points = [
    { x: 1, y: 50 },
    { x: 1000, y: 30, low: 20, high: 40 },
    { x: 10_000, y: 0 },
  ];
  const elements = elementsOf(linePlot({ ...axes, x: { label: "x", log: true }, series: [{ name: "a", points }] }));
  const { x1, y1, y2 } = whiskerOf(elements);
  const [first, last] = ["1", "10,000"].map((label) => Number(tickOf(elements, label).x));
  expect(Number(x1)).toBeCloseTo(first + 0.75 * (last - first), 1);
  // A label's baseline lies a little below its tick.
  const [below20, below40] = [tickOf(elements, "20").y - y1, tickOf(elements, "40").y - y2];
  expect(below20).toBeCloseTo(below40, 1);
  expect(Math.abs(below20)).toBeLessThan(6);
});

test("a bar runs from 0 to its value, also below 0, with its interval", () => {
  const values = [{ y: -10, low: -20, high: 10 }, undefined];
  const elements = elementsOf(barPlot({ ...axes, groups: ["a", "b"], series: [{ name: "s", values }] }));
  const at = (label) => tickOf(elements, label).x;
  const bars = elements.filter(({ tag, x }) => tag === "rect" && x);
  expect(bars.map(({ x }) => x)).toEqual([at("−10")]);
  expect(Number(bars[0].width)).toBeCloseTo(at("0") - at("−10"), 1);
  expect(whiskerOf(elements)).toMatchObject({ x1: at("−20"), x2: at("10") });
});

test.each([[[]], [[{ x: 0, y: 0 }]], [[{ x: 3, y: -2, low: -9, high: 1 }]]])("%j is plotted without NaN", (points) => {
  for (const log of [false, true]) {
    const plot = { ...axes, y: { label: "y", log }, groups: ["a"], series: [{ name: "a", points, values: points }] };
    expect(linePlot(plot) + barPlot(plot)).not.toMatch(/NaN|Infinity|undefined/);
  }
});

test("a map with coordinates has north up and east to the right, also across the date line", () => {
  const places = { sydney: [151, -34], tokyo: [140, 36], seattle: [-122, 48] };
  const nodes = Object.entries(places).map(([name, place]) => ({ name, isp: "A", place }));
  const [sydney, tokyo, seattle] = layOut({ nodes, links: [] }).spots;
  expect([tokyo.x < sydney.x, sydney.x < seattle.x, seattle.y < tokyo.y, tokyo.y < sydney.y]).toEqual(
    Array(4).fill(true),
  );
});

test("a swept mapping is named by no more keys than tell it from the others", () => {
  const values = ["lce", { type: "a", n: 1, p: 1 }, { type: "a", n: 1, p: 2 }, { type: "b", n: 3 }, [1, 2]];
  expect(valueNames({ path: "x", values })).toEqual(["lce", "a, p: 1", "a, p: 2", "b", "[1, 2]"]);
});
