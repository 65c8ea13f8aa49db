import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { faultsOf, linksOf, load } from "./harness.js";

const pairsOf = (spec) =>
  linksOf(load(spec))
    .map((link) => link.split(" ")[0])
    .join(" ");

describe("regular maps", () => {
  it.each([
    [{ type: "line", routers: 3 }, "r1-r2 r2-r3"],
    [{ type: "ring", routers: 4 }, "r1-r2 r2-r3 r3-r4 r1-r4"],
    [{ type: "ring", routers: 2 }, "r1-r2"],
    [{ type: "tree", routers: 6 }, "r1-r2 r1-r3 r2-r4 r2-r5 r3-r6"],
    [{ type: "tree", routers: 5, branching: 3 }, "r1-r2 r1-r3 r1-r4 r2-r5"],
    [{ type: "grid", routers: 4 }, "r1-r2 r1-r3 r2-r4 r3-r4"],
    [{ type: "grid", routers: 5, columns: 3 }, "r1-r2 r2-r3 r1-r4 r2-r5 r4-r5"],
  ])("%j has the links of its shape", (spec, pairs) => expect(pairsOf(spec)).toBe(pairs));

  it.each(["line", "ring", "tree", "grid", "isp"])("a %s can be a single router", (type) => {
    expect(load({ type, routers: 1 })).toMatchObject({ routers: [{ name: "r1" }], links: [] });
  });

  it("marks a tree's leaves", () => {
    const roles = load({ type: "tree", routers: 5 }).routers.map(({ role }) => role);
    expect(roles).toEqual(["root", "inner", "leaf", "leaf", "leaf"]);
  });

  it("takes the scenario's delay, bandwidth and queue", () => {
    expect(load({ type: "line", routers: 2, delay: "3ms", bandwidth: "1Gbps", queue: "1MB" }).links).toEqual([
      { from: 0, to: 1, delayNs: 3e6, bitsPerSecond: 1e9, queue: { amount: 1e6, unit: "bytes" } },
    ]);
  });

  it("refuses 10^12 routers", () => {
    expect(() => load({ type: "grid", routers: 1e12 })).toThrow("routers: must be at most 1,000,000");
  });
});

describe("the isp generator", () => {
  it("makes a connected map of any feasible size, from a tree to a complete graph", () => {
    const sizes = fc.integer({ min: 1, max: 40 }).chain((routers) => {
      const [min, max] = [routers - 1, (routers * (routers - 1)) / 2];
      const links = fc.oneof(fc.constantFrom(min, max), fc.integer({ min, max }));
      const cities = fc.option(fc.integer({ min: 1, max: routers }), { nil: undefined });
      return fc.record({ routers: fc.constant(routers), links, cities, seed: fc.nat() });
    });
    const holds = (size) => {
      const map = load({ type: "isp", ...size });
      expect([map.routers.length, map.links.length]).toEqual([size.routers, size.links]);
      expect(faultsOf(map)).toEqual([]);
      expect(map.links.every(({ delayNs }) => delayNs > 0)).toBe(true);
    };
    fc.assert(fc.property(sizes, holds), { seed: 1, numRuns: 300 });
  });

  it("makes 100,000 routers with 180,000 links", () => {
    const map = load({ type: "isp", routers: 100_000, links: 180_000 });
    expect([map.routers.length, map.links.length, faultsOf(map)]).toEqual([100_000, 180_000, []]);
  });

  it("starts with a backbone router in each city, and hangs access routers on the backbone", () => {
    const { routers, links } = load({ type: "isp", routers: 82, links: 124, cities: 12 });
    expect(new Set(routers.slice(0, 12).map(({ city, role }) => role === "bb" && city)).size).toBe(12);
    expect(routers.slice(0, 12).every(({ role }) => role === "bb")).toBe(true);
    expect(routers.filter(({ role }) => role === "gw").length).toBeGreaterThan(41);
    expect(links.filter(({ from, to }) => routers[from].role === "gw" && routers[to].role === "gw")).toEqual([]);
    const local = links.filter(({ from, to }) => routers[from].city === routers[to].city);
    // Half a degree each way is under 80 km.
    expect(Math.max(...local.map(({ delayNs }) => delayNs))).toBeLessThan(0.4e6);
  });

  it("depends on the scenario's seed and the ISP's name, unless it has a seed of its own", () => {
    const spec = { type: "isp", routers: 20 };
    expect(load(spec)).toEqual(load(spec));
    expect(load(spec, { seed: 2 })).not.toEqual(load(spec));
    expect(load(spec, { isp: "B" })).not.toEqual(load(spec));
    expect(load({ ...spec, seed: 5 }, { seed: 2, isp: "B" })).toEqual(load({ ...spec, seed: 5 }));
  });

  it.each([3, 11])("says how many links 5 routers can have, when asked for %i", (links) => {
    expect(() => load({ type: "isp", routers: 5, links })).toThrow("links: a connected map of 5 routers has 4 to 10");
  });
});

describe("typed-in links", () => {
  it("takes lists and mappings, and numbers as names", () => {
    const map = load({ links: [["a", 7, "5ms"], [7, "c"], { from: "c", to: "a", delay: 0, weight: 2, queue: 9 }] });
    expect(linksOf(map)).toEqual(["a-7 5", "7-c 1", "c-a 0"]);
    expect(map.links[2]).toMatchObject({ weight: 2, queue: { amount: 9, unit: "packets" } });
  });

  it.each([
    ["a b, b c, x y", 'links[2]: no path leads from "x" to "a"'],
    ["a b, b a", "links[1]: repeats links[0]"],
    ["a a", 'links[0]: links "a" to itself'],
    ["a b 5", "links[0][2]: expected a time with its unit"],
    ["a", "links[0]: expected [r1, r2, 5ms]"],
  ])("refuses %s", (text, message) => {
    expect(() => load({ links: text.split(", ").map((link) => link.split(" ")) })).toThrow(message);
  });

  it("suggests the key that was meant", () => {
    expect(() => load({ fiel: "map.csv" })).toThrow('Did you mean "file"?');
  });
});
