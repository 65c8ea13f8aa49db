import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { internet, linksOf, write } from "./harness.js";
import { SAMPLES } from "./samples.js";

const from = (text, options = {}) => internet({ file: write("net", text), ...options });
const namesOf = ({ isps }) => isps.map(({ name }) => name);

function dealsOf({ isps, links }) {
  const end = ({ isp, router }) => isps[isp].name + (router ? `/${router}` : "");
  return links.map((link) => `${end(link.from)} ${link.relation} ${end(link.to)} ${link.delayNs / 1e6}`);
}

describe("CAIDA", () => {
  it("gives ISPs without maps, and puts the customer first", () => {
    const net = from(SAMPLES.caida);
    expect(net.isps).toEqual(["AS1", "AS3", "AS5", "AS20", "AS400"].map((name) => ({ name })));
    expect(dealsOf(net)).toEqual([
      "AS1 peers AS3 10",
      "AS20 customer AS1 10",
      "AS3 siblings AS5 10",
      "AS400 customer AS20 10",
    ]);
  });

  it("ranks by customer cone before neighbours, so a kept ISP keeps its providers", () => {
    // Cones: AS9 5, AS2 4, the rest 1. AS2 has four neighbours, AS5 two, and AS9 one.
    const text = "9|2|-1\n2|3|-1\n2|4|-1\n2|5|-1\n5|6|0\n";
    expect(namesOf(from(text, { largest: 1 }))).toEqual(["AS9"]);
    expect(dealsOf(from(text, { largest: 3 }))).toEqual(["AS5 customer AS2 10", "AS2 customer AS9 10"]);
  });

  it("breaks a cycle of providers above its best-connected ISP", () => {
    const net = from("1|2|-1\n2|3|-1\n3|1|-1\n2|4|-1\n", { delay: "2ms" });
    expect(dealsOf(net)).toEqual(["AS2 peers AS1 2", "AS3 customer AS2 2", "AS4 customer AS2 2", "AS1 customer AS3 2"]);
    expect(net.notes[0]).toContain("1 customer link that closed a cycle");
  });
});

describe("BRITE", () => {
  it("gives each AS its map, and makes the better-connected AS the provider", () => {
    const net = from(SAMPLES.brite);
    expect(net.isps.map(({ topology }) => linksOf(topology))).toEqual([["10-11 1.5"], [], ["13-14 3"], []]);
    expect(dealsOf(net)).toEqual([
      "AS0/10 peers AS1/12 2",
      "AS0/11 customer AS2/13 4",
      "AS1/12 customer AS2/13 5",
      "AS3/15 customer AS2/14 6",
    ]);
    expect(net.links.map(({ bitsPerSecond }) => bitsPerSecond)).toEqual([20e6, 40e6, 50e6, undefined]);
  });

  it("overrides the links between ISPs and inside them separately", () => {
    const net = from(SAMPLES.brite, { bandwidth: "unlimited", inside: { delay: "9ms" } });
    expect(net.links[0]).toMatchObject({ delayNs: 2e6, bitsPerSecond: undefined });
    expect(net.isps[0].topology.links).toEqual([{ from: 0, to: 1, delayNs: 9e6, bitsPerSecond: 10e6 }]);
  });

  it("drops routers that reach their own AS only through another", () => {
    const net = from(SAMPLES.brite.replace("1 1 3 RT", "1 1 0 RT"));
    expect(net.isps[0].topology.routers.map(({ name }) => name)).toEqual(["10", "11"]);
    expect(net.notes[0]).toContain("dropped 1 router cut off");
  });

  it("refuses one ISP's map", () => {
    expect(() => from(SAMPLES.gml)).toThrow("file: this is one ISP's map (gml)");
  });
});

describe("the tiered generator", () => {
  it("meshes the top tier and gives every other ISP providers above it", () => {
    const holds = (tier1, tier2, stubs, providers, seed) => {
      const { isps, links } = internet({ type: "tiered", isps: tier1 + tier2 + stubs, tier1, tier2, providers, seed });
      expect(isps).toHaveLength(tier1 + tier2 + stubs);
      expect(new Set(links.map(({ from, to }) => [from.isp, to.isp].sort().join())).size).toBe(links.length);
      const atTop = links.filter(({ from, to }) => from.isp < tier1 && to.isp < tier1);
      expect(atTop.map(({ relation }) => relation)).toEqual(Array((tier1 * (tier1 - 1)) / 2).fill("peers"));
      for (let isp = tier1; isp < isps.length; isp++) {
        const bought = links.filter(({ relation, from }) => relation === "customer" && from.isp === isp);
        expect(bought.length >= 1 && bought.length <= providers).toBe(true);
        expect(bought.every(({ to }) => to.isp < (isp < tier1 + tier2 ? tier1 : tier1 + tier2))).toBe(true);
      }
    };
    const few = fc.integer({ min: 1, max: 4 });
    fc.assert(fc.property(few, fc.nat(8), fc.nat(20), few, fc.nat(), holds), { seed: 2, numRuns: 100 });
  });

  it("follows the scenario's seed unless it has its own", () => {
    const spec = { type: "tiered", isps: 50 };
    expect(internet(spec, { seed: 2 })).not.toEqual(internet(spec));
    expect(internet({ ...spec, seed: 4 }, { seed: 2 })).toEqual(internet({ ...spec, seed: 4 }));
  });

  it("refuses tiers that do not fit, and absurd sizes", () => {
    expect(() => internet({ type: "tiered", isps: 5, tier1: 3, tier2: 3 })).toThrow("tier2: the tiers hold more");
    expect(() => internet({ type: "tiered", isps: 1e12 })).toThrow("isps: must be at most 200,000");
  });
});
