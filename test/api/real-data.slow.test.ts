import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { toJson } from "../../coordinator/results/output/json.js";
import { inspect, run } from "../../dist/index.js";
import { DATA, withData } from "../real-data.js";
import { line, simulate } from "../support/simulate.js";

const catalog = { objects: 1000, popularity: { type: "zipf", alpha: 0.8 } };

withData("real traces and maps in whole scenarios", () => {
  // Miss counts that were worked out independently of this simulator.
  test.each([
    ["lru", 1000, 94_823],
    ["lru", 5000, 91_527],
    ["lru", 20_000, 72_053],
    ["fifo", 1000, 95_520],
    ["fifo", 5000, 91_581],
    ["fifo", 20_000, 72_229],
    ["belady", 1000, 87_025],
    ["belady", 5000, 71_311],
    // Counted by libCacheSim at its commit aa0fc40.
    ["clock", 1000, 94_727],
    ["clock", 5000, 91_458],
    ["clock", "256MB", 88_385],
    [{ type: "clock", bits: 2 }, 5000, 91_419],
    ["gdsf", 1000, 94_176],
    ["gdsf", 5000, 91_290],
    ["gdsf", "16MB", 93_425],
    ["gdsf", "256MB", 80_118],
    ["lirs", 1000, 94_304],
    ["lirs", 5000, 85_289],
    // By the same, without its departures from the papers, which lirs.ts and w-tinylfu.ts list.
    ["lirs", 20_000, 58_672],
    ["w-tinylfu", 1000, 93_743],
    ["w-tinylfu", 5000, 90_752],
    ["w-tinylfu", 20_000, 60_758],
  ])("cloudPhysicsIO through %j of size %s misses %i times", async (replacement, size, misses) => {
    const demand = { trace: join(DATA, "traces/cloudPhysicsIO.csv"), columns: { object: "lbn" }, rate: 1 };
    const { totals } = await simulate(line(1, { cache: { size, replacement }, demand }));
    expect(totals).toMatchObject({ requests: 113_872, originFetches: misses, aggregated: 0 });
  });

  test("every topology is recognised and runs", async () => {
    const rows = readFileSync(join(DATA, "SOURCES.tsv"), "utf8").trim().split("\n").slice(1);
    const files = rows.map((row) => row.split("\t")).filter((cells) => Number(cells[5]) > 0);
    expect(files.length).toBeGreaterThan(100);
    for (const [name] of files) {
      const file = join(DATA, name);
      expect((await inspect(file)).kind, name).toBe("topology");
      const transit = [{ at: { highest: "degree" }, delay: "10ms" }];
      const isp = { topology: { file }, cache: { size: 5 }, demand: { rate: 0.001, requests: 20 }, transit };
      const { totals } = await simulate({ catalog, isps: { A: isp }, forwarding: { lifetime: "1h" } });
      // One file gives a link a loss of 90%.
      expect([totals.requests, totals.failed > 0], name).toEqual([20, name === "ndnsim/topo-grid-3x3-loss.txt"]);
    }
  });

  test.each([
    ["BRITE's top-down file", 30, { file: "brite/brite-topdown.brite" }],
    ["CAIDA's largest ASes", 1000, { file: "caida/20120601.as-rel.txt", largest: 1000 }],
  ])("%s runs as %i ISPs, alike on 0 and 4 agents", async (_, isps, internet) => {
    const scenario = {
      catalog,
      internet: { ...internet, file: join(DATA, internet.file) },
      defaults: { topology: { type: "line", routers: 2 }, cache: { size: 20 }, demand: { rate: 5, requests: 30 } },
    };
    const alone = await simulate(scenario);
    const spread = await run(scenario, { agents: 4 });
    expect(Object.keys(alone.isps)).toHaveLength(isps);
    expect(alone.totals.requests).toBe(30 * isps);
    expect(spread.run.agents).toHaveLength(4);
    expect(toJson(spread.results)).toBe(toJson(alone));
  });

  test("the exodus benchmark gives the same bytes on 0 and 2 agents", async () => {
    const scenario = join(import.meta.dirname, "../bench/exodus.yaml");
    const set = { "isps.exodus.demand.requests": 30_000 };
    const alone = await simulate(scenario, { set });
    expect(alone.totals.originFetches / 30_000).toBeCloseTo(0.945, 1);
    expect(toJson((await run(scenario, { set, agents: 2 })).results)).toBe(toJson(alone));
  });
});
