import { expect, test } from "vitest";
import { prepare } from "../../../api/running/prepare.js";
import { betweenness } from "../../../shared/maths/betweenness.js";
import { Graph } from "../../../shared/maths/graph.js";
import { line } from "../../support/simulate.js";

async function cachesOf(cache, rest = {}) {
  const { world } = await prepare(line(4, { cache }, { catalog: { objects: 1000 }, ...rest }), { agents: 0 });
  return world.isps[0].plan.caches;
}

test.each([
  [{ total: 10 }, [3, 3, 2, 2]],
  [{ total: 60, spread: "degree" }, [10, 20, 20, 10]],
  [{ total: 60, spread: "betweenness" }, [0, 30, 30, 0]],
  [{ total: "2%", at: ["r1", "r2"] }, [10, 10, 0, 0]],
  [{ size: "0.5%" }, [5, 5, 5, 5]],
  [
    {
      size: 5,
      overrides: [
        { at: ["r1", "r4"], size: 9 },
        { at: "r4", size: 0 },
      ],
    },
    [9, 5, 5, 0],
  ],
])("on a chain of four, %j gives %j", async (cache, sizes) => {
  expect([...(await cachesOf(cache)).sizes]).toEqual(sizes);
});

test("a share of a catalogue whose objects differ in size is in bytes", async () => {
  const caches = await cachesOf(
    { size: "1%" },
    { catalog: { objects: 1000, size: { type: "uniform", min: 100, max: 300 } } },
  );
  expect([caches.sizes[0], caches.policies[0].unit]).toEqual([2000, "bytes"]);
});

test("an override changes only what it names", async () => {
  const { policies, policyOf } = await cachesOf({
    size: 5,
    replacement: "fifo",
    overrides: [{ at: "r2", placement: "lcd" }],
  });
  const names = [...policyOf].map((place) => `${policies[place].placement.type} ${policies[place].replacement.type}`);
  expect(names).toEqual(["lce fifo", "lcd fifo", "lce fifo", "lce fifo"]);
});

test("an ISP's own total replaces a default size", async () => {
  expect([...(await cachesOf({ total: 4 }, { defaults: { cache: { size: 7 } } })).sizes]).toEqual([1, 1, 1, 1]);
});

test("betweenness shares a pair among its equal paths", () => {
  // A square 0-1-2-3, with 4 hanging from 0. Node 0 has 4's three pairs, and half of the pair 1-3.
  const edges = [
    [0, 1],
    [1, 2],
    [2, 3],
    [3, 0],
    [0, 4],
  ].map(([from, to]) => ({ from, to, delayNs: 1 }));
  expect([...betweenness(new Graph(5, edges))]).toEqual([3.5, 1, 0.5, 1, 0]);
});
