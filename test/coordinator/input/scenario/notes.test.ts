import { expect, test } from "vitest";
import { check } from "../../../../index.js";
import { line } from "../../../support/simulate.js";

const catalog = { objects: 100, popularity: "uniform" };
const own = { cache: { size: 10 }, scheme: "none", demand: { rate: 10, requests: 100 } };
const notesFor = async (set, rest = {}) => (await check(line(1, own, { catalog, ...rest }), { set })).warnings;

test.each([
  ["defaults.cache.size", 5],
  ["defaults.cache", { size: 5 }],
  ["defaults.cache.total", 5],
  ["defaults.scheme", "cach"],
  ["defaults.topology", { type: "ring", routers: 4 }],
])("%s is noted when every ISP has its own", async (path, value) => {
  expect(await notesFor({ [path]: value })).toEqual([expect.stringContaining(`${path} has no effect`)]);
});

test.each([
  [{ "defaults.cache.placement": "lcd" }],
  [{ "defaults.cache": { size: 5, replacement: "fifo" } }],
  [{ "defaults.cache.size": 5, "isps.A.cache": null }],
  [{ "defaults.cache.size": 5, "isps.B.topology": { type: "line", routers: 1 } }],
])("a default that an ISP takes gets no note: %j", async (set) => {
  expect(await notesFor(set)).toEqual([]);
});

test("a baseline that would equal the run is noted", async () => {
  expect(await notesFor({}, { baseline: { "defaults.cache.size": 0 } })).toEqual([
    "In the baseline: defaults.cache.size has no effect, as every ISP gives its own. Change theirs, such as isps.A.cache.size.",
  ]);
});

test("a misspelt ISP, which the defaults make valid, is noted", async () => {
  const defaults = { topology: { type: "line", routers: 1 } };
  expect(await notesFor({ "isps.a.cache.size": 5 }, { defaults })).toEqual([
    'isps.a.cache.size adds an ISP, as none is called "a". Did you mean "A"?',
  ]);
});

test("check says when nothing would be measured", async () => {
  expect(await notesFor({ "run.warmup": "1min" })).toEqual([expect.stringContaining("after about 10 s, within run")]);
  expect(await notesFor({ "isps.A.demand": null })).toEqual([expect.stringContaining("no ISP has any demand")]);
  expect(await notesFor({ "run.warmup": "5s" })).toEqual([]);
});
