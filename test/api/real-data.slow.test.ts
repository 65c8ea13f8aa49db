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

  // The misses of libCacheSim at its commit aa0fc40 at these sizes, and the largest share by which the manual says ours differ.
  const PACKETS = [25, 77, 101, 333, 1000, 2345, 5000, 7777, 10_000, 15_001, 20_000, 33_333];
  const BYTES = [
    1_234_567, 3_333_333, 7_777_777, 16e6, 33_333_333, 55_555_555, 1e8, 177_777_777, 256e6, 345_678_901, 555_555_555,
    987_654_321,
  ];
  test.each([
    ["s3-fifo", "packets", 0, [102485, 97972, 96863, 94749, 94017, 91779, 85382, 80683, 76212, 71450, 70417, 70076]],
    ["s3-fifo", "bytes", 0, [95103, 94314, 94093, 93723, 93337, 92582, 90903, 83676, 82193, 77875, 76244, 70432]],
    ["arc", "packets", 0, [102522, 98069, 97301, 94562, 94027, 92486, 87770, 82496, 79413, 68122, 64422, 63061]],
    ["arc", "bytes", 0.028, [95078, 94533, 94189, 93663, 93111, 92525, 90829, 87172, 83584, 78564, 74082, 64382]],
    ["lirs", "packets", 0.0002, [102853, 98458, 97863, 94846, 94304, 92784, 85289, 78479, 74395, 64621, 58681, 51107]],
    ["lirs", "bytes", 0.031, [95231, 94095, 94147, 93664, 93138, 92333, 90741, 84741, 78361, 74915, 70046, 56480]],
    ["w-tinylfu", "packets", 0.072, [98739, 96841, 95108, 93868, 88610, 80680, 77154, 66678, 59805, 51229]],
    [
      { type: "slru", protectedShare: 0.5 },
      "packets",
      0.053,
      [103888, 99358, 98397, 95056, 93999, 93520, 89869, 85121, 82508, 72576, 64875, 61091],
    ],
    [
      { type: "slru", protectedShare: 0.5 },
      "bytes",
      0.061,
      [95918, 94353, 94110, 93827, 93384, 92698, 92323, 89853, 87778, 84729, 76447, 63431],
    ],
  ])("%j in %s differs from libCacheSim by at most %f", async (replacement, unit, most, misses) => {
    const demand = { trace: join(DATA, "traces/cloudPhysicsIO.csv"), columns: { object: "lbn" }, rate: 1 };
    const sizes = (unit === "bytes" ? BYTES.map((bytes) => `${bytes}B`) : PACKETS).slice(-misses.length);
    const gaps = [];
    for (const [place, size] of sizes.entries()) {
      const { totals } = await simulate(line(1, { cache: { size, replacement }, demand }));
      gaps.push(Math.abs(totals.originFetches / misses[place] - 1));
    }
    expect(Math.max(...gaps)).toBeLessThanOrEqual(most);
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
