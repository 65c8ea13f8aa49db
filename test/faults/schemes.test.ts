// A scheme must give up no copy that it cannot have again.
import { expect, test } from "vitest";
import { line } from "../support/simulate.js";
import { outcome, sample } from "./samples.js";

test("a home keeps its copy under mcd", async () => {
  expect((await outcome(sample("federated-mcd"))).totals.transitBytes).toBe(0);
});

test.each([
  ["federated", "none"],
  ["cach", "lce"],
  ["optimal", "lce"],
])("under %s each cache is preloaded with its own most popular names", async (scheme, placement) => {
  const set = { "isps.A.scheme": scheme, "isps.A.cache.placement": placement, run: { duration: "1ms" } };
  const { results, totals } = await outcome(sample("federated-preload-homes"), { set });
  expect(Object.values(results.routers).map(({ entries }) => entries)).toEqual(Array(10).fill(50));
  expect(totals.cacheDiversity).toBe(1);
});

test("that gives the hits of the 500 most popular objects", async () => {
  const weight = (objects) => Array.from({ length: objects }, (_, rank) => (rank + 1) ** -0.8).reduce((a, b) => a + b);
  const { totals } = await outcome(sample("federated-preload-homes"));
  expect(1 - totals.serverLoad).toBeCloseTo(weight(500) / weight(1000), 1.5);
});

test.each([20, 21])("no preloaded name is given up for a partner's, in a catalogue of %i", async (objects) => {
  const { results } = await outcome(sample("federated-preload-partner"), { set: { "catalog.objects": objects } });
  expect(results.routers["A/r1"]).toMatchObject({ entries: 20, removals: 0 });
});

test("nor is any other while the caches have room for the whole catalogue", async () => {
  const set = { "defaults.cache": { size: 20 }, run: { duration: "10s" }, "isps.B.demand.rate": 20 };
  const removalsWith = async (objects) =>
    (await outcome(sample("federated-preload-partner"), { set: { ...set, "catalog.objects": objects } })).results
      .routers["A/r1"].removals;
  expect([await removalsWith(20), (await removalsWith(21)) > 0]).toEqual([0, true]);
});

test.each(["federated", "cach"])("under %s a producer's router is no home of its names", async (scheme) => {
  const isp = { transit: "none", producers: [{ at: "r2" }], cache: { size: 50 }, scheme, demand: { rate: 50 } };
  const rest = { catalog: { objects: 30, popularity: "uniform" }, run: { duration: "10s" } };
  expect((await outcome(line(3, isp, rest))).results.routers["A/r2"].produced).toBe(30);
});

test("a note tells of preloads that a scheme cannot use", async () => {
  const homes = sample("federated-preload-homes");
  const atOne = { "isps.A.cache.preload": { at: ["r1"], objects: "popular" } };
  const later = { "isps.A.scheme": "none", events: [{ at: "1s", isp: "A", scheme: "federated" }] };
  expect((await outcome(homes, { set: atOne })).notes).toContain("get only their own share");
  // Each of the 50 objects stays at one of the 10 routers.
  expect((await outcome(homes, { set: later })).notes).toContain("its scheme removed 450 entries");
  expect((await outcome(homes)).notes).toBe("");
});
