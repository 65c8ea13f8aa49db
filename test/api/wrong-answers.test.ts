// Ordinary scenarios in which a figure is easily wrong without anything showing it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BUILT_IN } from "../../agent/policies/registry.js";
import { run } from "../../dist/index.js";
import { expectSoundSums } from "../support/invariants.js";
import { scratchFile, trace } from "../support/scratch.js";
import { line, simulate } from "../support/simulate.js";
import { operatorFile, simulateWithOperators } from "./private-harness.js";

const sample = (name) => join(import.meta.dirname, "wrong-answers", name);
const output = (scenario, set = {}) => run(scenario, { agents: 0, set });
const notesOf = async (scenario, set) => (await output(scenario, set)).warnings.join("\n");

describe("a trace whose clock starts late", () => {
  // 125,000 bytes in each second are 1 Mbps.
  const demand = () => trace(...Array.from({ length: 101 }, (_, second) => `${86_400 + second} r1 o${second} 125000`));
  const transit = [{ at: "r1", delay: "1ms", bandwidth: "10Mbps", price: { perMbps: 1 } }];

  test("is measured from its first request", async () => {
    const { results, warnings } = await output(line(1, { demand: demand(), transit }));
    expect([results.measuredSeconds, results.totals.bill]).toEqual([100, 1]);
    expect(warnings).toEqual([expect.stringContaining("95th percentile")]);
    expect(results.links.find(({ from }) => from === "origin").loadBps).toBe(1_010_000);
    expect(results.distributions.totals.timeline).toHaveLength(101);
    expect(results.distributions.totals.timeline[0].fromSeconds).toBe(86_400);
  });

  test("also where only a private ISP knows when that is", async () => {
    const { A } = line(1, { demand: demand(), transit }).isps;
    const rest = { run: { duration: "86500s" } };
    const files = { A: operatorFile({ ...A, disclose: ["costs"] }) };
    const { results } = await simulateWithOperators({ isps: { A: { private: { borders: ["r1"] } } }, ...rest }, files);
    expect([results.measuredSeconds, results.totals.bill]).toEqual([100, 1]);
  });

  test("but not beside drawn demand, which starts at 0", async () => {
    const scenario = line(1, { demand: demand() }, { catalog: { objects: 5, popularity: "uniform" } });
    scenario.isps.B = line(1, { demand: { rate: 1, requests: 5 } }).isps.A;
    expect((await simulate(scenario)).measuredSeconds).toBe(86_500);
  });

  test("gets a note if the warm-up is over before it, or the run goes on long after it", async () => {
    const scenario = line(1, { demand: demand() });
    expect(await notesOf(scenario, { "run.warmup": "20s" })).toContain("The warm-up ended before the first request");
    expect(await notesOf(scenario, { "run.duration": "86800s" })).toContain("75% was idle");
    expect(await notesOf(scenario, { "run.duration": "86501s" })).toBe("");
  });
});

describe("caches at only some routers", () => {
  const insertsOf = ({ routers }) => Object.values(routers).map(({ inserts }) => inserts);
  const twice = () => trace("0 r1 a", "1 r1 a", "2 r1 a");

  test.each(["lcd", "mcd", "pcp"])("%s: the first store below the source keeps the copy", async (placement) => {
    const cache = { size: 1, at: ["r2", "r4"], placement };
    const results = await simulate(line(5, { cache, demand: twice() }));
    expect(insertsOf(results)).toEqual([0, 1, 0, 1, 0]);
    // From the origin, from r4 and from r2.
    expect(results.totals.meanDelayMs).toBeCloseTo((180 + 60 + 20) / 3, 9);
    expect(results.routers["A/r4"].entries).toBe(placement === "mcd" ? 0 : 1);
  });

  test.each([
    ["no cache", "none", 1],
    ["caches that keep nothing for its customers", { size: 1, placement: "lcl" }, 1],
    ["a cache that takes the copy", { size: 1, placement: "lcd" }, 0],
  ])("lcd behind a provider with %s", async (_, cache, inserts) => {
    const A = { topology: { type: "line", routers: 1 }, cache: { size: 1, placement: "lcd" }, demand: trace("0 r1 a") };
    const links = [{ customer: "A/r1", provider: "B/r1", delay: "5ms" }];
    const results = await simulate({ isps: { A, B: line(2, { cache }).isps.A }, links });
    expect(results.routers["A/r1"].inserts).toBe(inserts);
  });

  const equipment = [
    ...BUILT_IN.placement.filter(({ name }) => name !== "none").map(({ name }) => [name, "none"]),
    ...BUILT_IN.scheme.filter(({ name }) => name !== "none").map(({ name }) => ["lce", name]),
  ];
  test.each(equipment)("%s under the scheme %s hits, or a note says why not", async (placement, scheme) => {
    const catalog = { objects: 50, popularity: { type: "zipf", alpha: 1 }, size: "2kB", chunk: "1kB" };
    const links = [{ customer: "A/r4", provider: "B/r1", delay: "5ms" }];
    for (const at of [["r1"], ["r2"], ["r1", "r3"], ["r4"]]) {
      const own = { cache: { size: 20, at, placement }, scheme, demand: { at: "r1", rate: 20, requests: 500 } };
      const behind = {
        catalog,
        links,
        isps: { A: line(4, { ...own, transit: "none" }).isps.A, B: line(2, {}).isps.A },
      };
      for (const scenario of [line(4, own, { catalog }), behind]) {
        const { results, warnings } = await output(scenario);
        if (placement === "lcl" && at[0] !== "r1") expect(warnings.join()).toContain("Use edge for the cache nearest");
        else expect(results.totals.hitRatio, `at ${at}`).toBeGreaterThan(0.01);
      }
    }
  });

  test("a note tells of caches off the routes, and of those that no object fits", async () => {
    const rest = { catalog: { objects: 50, popularity: "uniform" } };
    const demand = { at: "r2", rate: 5, requests: 200 };
    expect(await notesOf(line(2, { cache: { size: 9, at: "r1" }, demand }, rest))).toContain(
      "no Data passed its caches",
    );
    expect(await notesOf(line(2, { cache: { size: "999B" }, demand }, rest))).toContain("fits into cache.size");
    expect(await notesOf(line(2, { cache: { size: 9, placement: "none" }, demand }, rest))).toBe("");
  });
});

test("under sharing, a crowd that fills a PIT leaves no trace", async () => {
  const calm = await simulate(sample("sharing-congestion.yaml"), { set: { "forwarding.pitSize": null } });
  const { totals } = await simulate(sample("sharing-congestion.yaml"));
  expect(totals.hitRatio).toBeCloseTo(calm.totals.hitRatio, 3);
  expect([totals.hitRatio > 0.98, totals.originFetches]).toEqual([true, 0]);
});

describe("the order of a list decides nothing", () => {
  test("of two links from one router, the shorter is used", async () => {
    const topology = { type: "line", routers: 2 };
    const isps = {
      A: { topology, demand: trace("0 r1 a") },
      B: { topology, transit: [9, 5].map((ms) => ({ at: "all", delay: `${ms}ms` })) },
    };
    const links = ["B/r2 50ms", "B/r1 1ms"].map((text) => {
      const [provider, delay] = text.split(" ");
      return { customer: "A/r1", provider, delay };
    });
    for (const order of [links, links.toReversed()])
      expect((await simulate({ isps, links: order })).totals.meanDelayMs).toBe(12);
  });

  const withLines = (name, lines, scenarioFor) =>
    Promise.all(
      [lines, lines.toReversed()].map((order) => simulate(scenarioFor(scratchFile(name, `${order.join("\n")}\n`)))),
    );
  const catalog = { objects: 20, popularity: "uniform" };

  test("nor that of the lines of a file of ASes", async () => {
    const defaults = { topology: { type: "line", routers: 12 }, demand: { rate: 1, requests: 30 } };
    const lines = ["1|2|-1", "1|3|-1", "1|4|-1", "2|3|0", "2|5|-1", "3|5|-1"];
    const [first, second] = await withLines("as.txt", lines, (file) => ({ catalog, internet: { file }, defaults }));
    expect(second).toEqual(first);
  });

  test("nor that of a map's, where its largest parts are equal", async () => {
    const [first, second] = await withLines("latencies.intra", ["a b 1", "b a 1", "c d 9", "d c 9"], (file) => ({
      catalog,
      isps: { A: { topology: { file }, demand: { rate: 1, requests: 5 }, transit: [{ at: "all", delay: "1ms" }] } },
    }));
    expect([Object.keys(second.routers), second]).toEqual([["A/a", "A/b"], first]);
  });
});

describe("sums", () => {
  test("a link that is given twice its bandwidth is full, is billed as full, and gets a note", async () => {
    const { results, warnings } = await output(sample("utilisation.yaml"));
    expect(results.links.find(({ from }) => from === "origin")).toMatchObject({ utilisation: 1, loadBps: 1e6 });
    expect(results.totals.bill).toBe(1);
    expect(warnings.join()).toMatch(/from origin to A\/r1 was given (19|20)\d% of what it can send/);
  });

  test.each(["down.json", "mpc-header.json", "mpc675.json"])("agree in %s", async (name) => {
    const scenario = JSON.parse(readFileSync(sample(name), "utf8"));
    const results = await simulate(scenario);
    expect(results.totals.controlBytes).toBeGreaterThan(0);
    expectSoundSums(results, scenario);
  });
});

test.each(["aggregate", "best-route", "multicast", "random"])(
  "under %s, nobody waits on an Interest that its HopLimit stopped",
  async (strategy) => {
    // As in NFD, the first stays in r3's PIT, so the Data that the second fetches answers it too.
    const isp = { demand: trace("0 r1 x", "0.021 r3 x"), producers: [{ at: "r4" }] };
    const { totals } = await simulate(line(4, isp, { forwarding: { hopLimit: 3, strategy } }));
    expect(totals).toMatchObject({ originFetches: 1, aggregated: 1, dropsBy: { hopLimit: 1 } });
    expect(totals.meanDelayMs).toBe((61 + 20) / 2);
  },
);

describe("failures are counted by cause, and the note names the main one, its place and its key", () => {
  const five = () => trace(...[1, 2, 3, 4, 5].map((object) => `0.001 r1 o${object}`));
  const over = (link) => ({ transit: [{ at: "r2", delay: "1ms", ...link }] });
  const down = (what, convergence) => ({ events: [{ at: 0, down: what }], forwarding: { convergence } });

  test.each([
    [{}, { forwarding: { pitSize: 2 } }, { pitFull: 3 }, /full PIT, most often at A\/r1. Raise forwarding.pitSize/],
    [{}, down({ transit: "A" }, 0), { noRoute: 5 }, /had no route, most often at A\/r1/],
    [{}, down("A/r1", "1s"), { routerDown: 5 }, /router that was down, most often at A\/r1/],
    [{}, down(["A/r1", "A/r2"], "1s"), { timeout: 5 }, /down dropped 5 packets.* A\/r1 to A\/r2.*convergence/],
    [{}, { forwarding: { hopLimit: 2 } }, { timeout: 5 }, /stopped 5 packets.* A\/r2 to origin.*forwarding.hopLimit/],
    [{}, { forwarding: { lifetime: "100ms" } }, { timeout: 5 }, /within 100 ms. Raise forwarding.lifetime above/],
    [{}, { transfer: { timeout: "100ms" } }, { timeout: 5 }, /within 100 ms. Raise transfer.timeout above/],
    [over({ loss: 0.999 }), {}, { timeout: 5 }, /lossy links dropped 5 packets.* A\/r2 to origin. Lower that/],
    [over({ bandwidth: "1Mbps", queue: 1 }), {}, { timeout: 3 }, /queues dropped 3 packets.*bandwidth or queue/],
    // Each Data takes 1.6 s to send, so the third is late.
    [over({ bandwidth: "5kbps" }), {}, { timeout: 3 }, /waited up to 6.08 s in the queue from origin to A\/r2/],
  ])("%j %j", async (isp, rest, failedBy, note) => {
    const { results, warnings } = await output(line(2, { demand: five(), ...isp }, rest));
    expect(results.totals).toMatchObject({ failed: Object.values(failedBy)[0], failedBy });
    expect(warnings.join("\n")).toMatch(note);
  });
});
