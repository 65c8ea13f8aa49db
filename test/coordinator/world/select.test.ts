import { expect, test } from "vitest";
import { arrange } from "../../../coordinator/world/isp-map.js";
import { selectRouters } from "../../../coordinator/world/select.js";

const routers = [
  { name: "d", city: "Oslo", role: "gw" },
  { name: "c", city: "Oslo", role: "gw" },
  { name: "b", city: "Oslo", role: "bb" },
  { name: "a", city: "Rome", role: "gw" },
];
const links = [
  [0, 2],
  [1, 2],
  [3, 2],
  [0, 1],
].map(([from, to]) => ({ from, to, delayNs: 1 }));
const { map } = arrange("A", { routers, links });
const names = (at, seed = 1) =>
  selectRouters(at, map, seed, "test")
    .map((index) => map.routers[index].name)
    .join("");

test.each([
  ["all", "abcd"],
  ["A/c", "c"],
  [["d", "a"], "ad"],
  [{ role: "gw" }, "acd"],
  [{ highest: "degree", count: 2 }, "bc"],
  [{ highest: "degree", count: 1, role: "gw" }, "c"],
])("%j selects %s", (at, expected) => {
  expect(names(at)).toBe(expected);
});

test("random choices follow the seed, and reach every possibility", () => {
  const seeds = [...Array(60).keys()];
  expect(new Set(seeds.map((seed) => names({ perCity: 2 }, seed)))).toEqual(new Set(["abc", "abd", "acd"]));
  expect(new Set(seeds.map((seed) => names({ random: 2 }, seed))).size).toBe(6);
});
