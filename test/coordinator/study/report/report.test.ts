import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { prepare } from "../../../../api/running/prepare.js";
import { simulate } from "../../../../api/running/simulate.js";
import { networkMap } from "../../../../coordinator/results/map/network-map.js";
import { run, sweep } from "../../../../index.js";
import { scratch, trace } from "../../../support/scratch.js";
import { line } from "../../../support/simulate.js";
import { read, readCsv } from "../sweep/harness.js";
import { elementsOf, textsOf } from "./svg.js";

// With a store of two, half of these hit, and each miss takes 100 ms and 1 kB of transit.
const halfHit = (rest = {}) =>
  line(1, { cache: { size: 2 }, demand: trace("0 r1 x", "1 r1 x", "2 r1 y", "3 r1 x") }, rest);
const answerIn = (out) => /<h1>(.*?)<\/h1>/.exec(read(out, "report.html"))[1];
const plotsIn = (out) => readdirSync(join(out, "plots")).sort();
const catalog = { objects: 50, popularity: { type: "zipf", alpha: 1 } };

async function reported(scenario, options = {}) {
  const { out = scratch() } = options;
  await run(scenario, { agents: 0, ...options, out });
  return out;
}

test("a plain run's report opens with what the caches saved", async () => {
  expect(answerIn(await reported(halfHit()))).toBe(
    "The caches answered 50.0% of the requests and saved the origin 2 kB, at a mean delay of 50 ms.",
  );
});

test("a run with no peering traffic and no messages has no section about them", async () => {
  expect(read(await reported(halfHit()), "report.html")).not.toContain("Peering balance");
});

test.each([
  [0, "saves 50.0% of transit against 0, with 50 ms less delay."],
  [3, "saves no transit against 3, with the same delay."],
])("against a baseline with a store of %i, it opens with the saving", async (size, answer) => {
  const out = await reported(halfHit({ baseline: { "isps.A.cache.size": size } }));
  expect(answerIn(out)).toBe(`With cache.size = 2, the network ${answer}`);
});

test("a sweep's report opens with the best option against the baseline's, and draws intervals", async () => {
  const out = scratch();
  const grid = { sweep: { "isps.A.cache.size": [2, 1, 0] }, baseline: { "isps.A.cache.size": 1 }, replications: 2 };
  await sweep(halfHit(grid), { out, jobs: 1 });
  expect(answerIn(out)).toBe(
    "With cache.size = 2, the network saves 33.3% of transit against 1, with 25 ms less delay.",
  );
  const delay = read(out, "plots/delay.svg");
  expect(textsOf(delay)).toEqual(expect.arrayContaining(["Cache size (packets)", "Mean delay (ms)"]));
  expect(elementsOf(delay).filter(({ parent }) => /mark-rule role-mark/.test(parent?.class))).toHaveLength(3);
});

test("names from a user's files stay text in the page, the plots and the tables", async () => {
  const [router, isp] = ["<img src=x onerror=alert(1)>", "=1+1"];
  const scenario = {
    name: "</title><script>alert(1)</script>\u0001",
    catalog,
    isps: {
      [isp]: {
        topology: { links: [[router, "a&b", "1ms"]] },
        demand: { at: "all", rate: 1, requests: 20 },
        transit: [{ at: "a&b", delay: "1ms" }],
      },
    },
    sweep: { [`isps.${isp}.demand.at`]: ["all", router], description: ["=2+2"] },
  };
  const [ofRun, ofSweep] = [await reported(scenario), scratch()];
  await sweep(scenario, { out: ofSweep, jobs: 1 });
  for (const out of [ofRun, ofSweep]) {
    const page = read(out, "report.html");
    expect(page).not.toMatch(/<(img|script|link|iframe)|url\(|href=/);
    expect(page).toContain("&#60;img src=x onerror=alert(1)&#62;");
    expect(textsOf(read(out, "plots/map.svg"))).toEqual(expect.arrayContaining([router, `${isp}/a&b`]));
    for (const plot of plotsIn(out)) {
      expect(elementsOf(read(out, "plots", plot)).filter(({ tag }) => /img|script/.test(tag))).toEqual([]);
      expect(page).toContain(read(out, "plots", plot));
    }
  }
  expect(readCsv(ofRun, "isps.csv")[0].isp).toBe("'=1+1");
  for (const table of ["runs.csv", "summary.csv"]) {
    expect(readCsv(ofSweep, table).at(-1)).toMatchObject({ isp: "'=1+1", description: "'=2+2" });
  }
});

test("peers that share get all six plots, and a later run removes those that it lacks, but not the user's", async () => {
  const out = await reported("sharing", { baseline: false, set: { run: { duration: "1.5s" } } });
  const ofAnyRun = ["delay-distribution.svg", "hit-ratio-over-time.svg", "map.svg"];
  expect(plotsIn(out)).toEqual(
    [...ofAnyRun, "control-overhead.svg", "hit-ratio-by-rank.svg", "peering-balance.svg"].sort(),
  );
  writeFileSync(join(out, "plots/mine.svg"), "");
  await reported(halfHit(), { out });
  expect(plotsIn(out)).toEqual([...ofAnyRun, "mine.svg"]);
  await reported(halfHit(), { out, report: false });
  expect([plotsIn(out), readdirSync(out).includes("report.html")]).toEqual([["mine.svg"], false]);
});

test("a run in which nothing is asked for still has a report", async () => {
  const out = await reported(line(2, {}, { run: { duration: "1s" } }));
  expect(answerIn(out)).toBe("No request was measured.");
  expect(read(out, "report.html")).not.toMatch(/NaN|Infinity|undefined/);
});

async function mapOf(scenario) {
  const prepared = await prepare(scenario, { agents: 0 });
  return networkMap(prepared.world, (await simulate(prepared, { agents: 0 })).results);
}

test("a link's load is that of both directions, and an idle link is on the map too", async () => {
  const { nodes, links } = await mapOf(line(3, { demand: trace("0 r2 x") }, { run: { duration: "10s" } }));
  // An Interest of 50 bytes and a Data packet of 1,000, in 10 s.
  expect(links.map(({ from, to, loadBps }) => [nodes[from].name, nodes[to].name, loadBps])).toEqual([
    ["A/r2", "A/r3", 840],
    ["A/r1", "A/r2", 0],
  ]);
  expect(nodes.map(({ transitBps }) => transitBps)).toEqual([undefined, undefined, 840]);
});

test("a large network is cut down to its busiest routers or ISPs", async () => {
  const long = await mapOf(line(2000, { demand: trace("0 r1990 x") }, { run: { duration: "10s" } }));
  expect([long.nodes.length, long.links.length]).toEqual([300, 299]);
  expect(long.links.filter(({ loadBps }) => loadBps === 840)).toHaveLength(10);

  const defaults = { topology: { type: "line", routers: 2 }, demand: { at: "all", rate: 1, requests: 2 } };
  const wide = await mapOf({ catalog, internet: { type: "tiered", isps: 500 }, defaults });
  expect(wide.nodes.filter(({ name }) => /^AS\d+$/.test(name))).toHaveLength(80);
  expect(wide.note).toContain("Of 500 ISPs");
});
