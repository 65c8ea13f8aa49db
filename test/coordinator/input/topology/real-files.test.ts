import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { DATASETS } from "../../../../coordinator/input/datasets/registry.js";
import { inspectTopology, looksLikeTopology } from "../../../../coordinator/input/topology/inspect.js";
import { DATA, withData } from "../../../real-data.js";
import { simulate } from "../../../support/simulate.js";
import { faultsOf, internet, load } from "./harness.js";

withData("real topologies", () => {
  const [header, ...rows] = readFileSync(join(DATA, "SOURCES.tsv"), "utf8")
    .trimEnd()
    .split("\n")
    .map((row) => row.split("\t"));
  const sources = rows.map((cells) => Object.fromEntries(header.map((key, i) => [key, cells[i] ?? ""])));

  it.each(sources.filter(({ nodes }) => nodes > 0))("$file has its recorded counts, and loads", async (source) => {
    const path = join(DATA, source.file);
    // The record counts declared routers; a neighbour that is never declared is a router here too.
    const undeclared = Number(/undeclared_endpoints=(\d+)/.exec(source.notes)?.[1] ?? 0);
    expect(await looksLikeTopology(path)).toBe(true);
    expect(inspectTopology(path)).toMatchObject({
      routers: Number(source.nodes) + undeclared,
      links: Number(source.simple_links),
      components: Number(source.components),
    });
    const map = load(path);
    expect([map.routers.length, faultsOf(map)]).toEqual([Number(source.largest_component), []]);
    expect(map.notes.length).toBeLessThan(2);
  });

  const more = readFileSync(join(DATA, "more/SOURCES.tsv"), "utf8")
    .split("\n")
    .map((row) => row.split("\t"))
    .filter(([, , , routers]) => routers > 0);

  it.each(more)("more/%s has its recorded counts, and runs", async (file, _repo, _path, routers, links) => {
    const topology = join(DATA, "more", file);
    expect(await looksLikeTopology(topology)).toBe(true);
    expect(inspectTopology(topology)).toMatchObject({ routers: Number(routers), links: Number(links) });
    const demand = { rate: 1, requests: 20 };
    const isp = { topology, cache: { size: 2 }, demand, transit: [{ at: { highest: "degree" }, delay: "1ms" }] };
    const { totals } = await simulate({ catalog: { objects: 100, popularity: "uniform" }, isps: { A: isp } });
    expect(totals).toMatchObject({ requests: 20, failed: 0 });
  });

  it("the empty file gets a clear error", () => {
    expect(() => load(join(DATA, "rocketfuel/6461.r1.cch"))).toThrow("6461.r1.cch: this file is empty");
  });

  it.each(sources.filter(({ file }) => file.startsWith("traces/")))("$file is no topology", async ({ file }) => {
    expect(await looksLikeTopology(join(DATA, file))).toBe(false);
  });

  it("a Zoo network is the same map in GML and in GraphML", () => {
    for (const { file } of sources.filter(({ file }) => /^zoo\/.*\.gml$/.test(file))) {
      const [gml, graphml] = [file, file.replace(".gml", ".graphml")].map((name) => load(join(DATA, name)));
      const delays = ({ links }) => links.map(({ delayNs }) => delayNs).sort();
      expect([gml.routers, delays(gml)], file).toEqual([graphml.routers, delays(graphml)]);
    }
  });

  it("AS 3967 is the deflection paper's map: 79 routers, 147 links, 22 cities", () => {
    const { routers, links, notes } = load({ dataset: "rocketfuel/3967" });
    expect([routers.length, links.length, new Set(routers.map(({ city }) => city)).size]).toEqual([79, 147, 22]);
    expect([links.every(({ weight }) => weight > 0), notes]).toEqual([true, []]);
  });

  it.each([
    [3257, 19 + 56],
    [3967, 39 + 58],
  ])("ndnsim/%i without leaves has the PLbC thesis's %i routers", (as, count) => {
    expect(load({ dataset: `ndnsim/${as}`, keep: { role: ["bb", "gw"] } }).routers).toHaveLength(count);
  });

  it("BRITE's top-down file is 30 ISPs of 50 routers, and its AS-level file 1,000 without maps", () => {
    const { isps, links } = internet(join(DATA, "brite/brite-topdown.brite"));
    expect(isps.map(({ topology }) => topology.routers.length)).toEqual(Array(30).fill(50));
    expect(isps.reduce((sum, { topology }) => sum + topology.links.length, links.length)).toBe(3060);
    expect(internet(join(DATA, "brite/brite-as.brite")).isps.filter(({ topology }) => !topology)).toHaveLength(1000);
  });

  it("CAIDA's file keeps its relations, and Level 3 is among its largest", () => {
    const file = join(DATA, "caida/20120601.as-rel.txt");
    const { isps, links } = internet(file);
    const count = (kind) => links.filter(({ relation }) => relation === kind).length;
    expect([isps.length, count("customer"), count("peers"), count("siblings")]).toEqual([41_203, 73_324, 43_606, 4379]);
    expect(internet({ file, largest: 5 }).isps.map(({ name }) => name)).toContain("AS3356");
  });

  it("the registry has each dataset's recorded origin and true hash", () => {
    for (const { file, repo, commit, path, sha256 } of DATASETS.flatMap(({ files }) => files)) {
      expect(sources.find((source) => source.file === file)).toMatchObject({ repo, commit, path });
      expect(
        createHash("sha256")
          .update(readFileSync(join(DATA, file)))
          .digest("hex"),
        file,
      ).toBe(sha256);
    }
  });
});
