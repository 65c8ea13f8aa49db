import { expect, test } from "vitest";
import { line } from "../../../../support/simulate.js";
import { started, zipf } from "./harness.js";

const scenario = (scheme, size, requests = 0) =>
  line(
    3,
    { cache: { size, replacement: "random" }, demand: { at: "r1", rate: 1, requests }, scheme },
    { catalog: zipf(9) },
  );
const holders = (routers, name) => routers.filter(({ store }) => store.has(name)).map((router) => router.name);

test("cach, started on full stores, leaves each name at the cache that it deflects to", async () => {
  const names = [1, 2, 3, 4, 5, 6];
  const { routers } = await started(scenario("cach", 6), [names, names, names]);
  const rows = routers.flatMap(({ scheme }) => scheme.table(10).rows);
  expect(rows.map(({ name }) => name).sort()).toEqual(names);
  for (const { name, at } of rows) {
    expect(holders(routers, name)).toEqual([at]);
    expect(routers[routers[0].scheme.route({ name }) - 1].name).toBe(at);
  }
});

test("known popularity, started on full stores, drops what belongs elsewhere", async () => {
  const { routers } = await started(scenario("optimal", 1, 1), [[1], [3], [9]]);
  expect([1, 3, 9].map((name) => holders(routers, name))).toEqual([["A/r1"], [], []]);
  const rows = [
    { name: 1, at: "A/r1" },
    { name: 2, at: "A/r2" },
  ];
  expect(routers[2].scheme.table(2)).toEqual({ size: 3, rows });
});

test("the estimator, started on full stores, keeps one copy of what they hold until it knows better", async () => {
  const { simulation, routers } = await started(scenario({ type: "optimal", popularity: "estimated" }, 1), [
    [7],
    [8],
    [8],
  ]);
  simulation.run(Number.POSITIVE_INFINITY, 1000);
  expect([7, 8].map((name) => holders(routers, name))).toEqual([["A/r1"], ["A/r2"]]);
  expect(routers[2].scheme.table(9).rows).toEqual([
    { name: 7, at: "A/r1" },
    { name: 8, at: "A/r2" },
  ]);
});
