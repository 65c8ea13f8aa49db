import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { merge, run, sweep } from "../../index.js";
import { scratch, trace } from "../support/scratch.js";

it("a sweep tells one ISP's own saving, and has each one's in savings.csv", async () => {
  const isp = (...objects) => ({
    topology: { type: "line", routers: 1 },
    demand: trace(...objects.map((object, i) => `${i} r1 ${object} 1000000000`)),
    transit: [{ at: "r1", delay: "1ms", price: { perGB: 1 } }],
  });
  const scenario = {
    isps: { A: isp(..."aaaa"), B: isp(..."bcde") },
    run: { duration: "30d" },
    sweep: { "defaults.cache.size": [0, 1] },
    replications: 2,
  };
  const out = scratch();
  const read = (file) => readFileSync(join(out, file), "utf8");
  await sweep(scenario, { out, jobs: 1, isp: "A" });
  expect(read("report.html")).toContain("A saves 75.0% of transit");
  const savings = parse(read("savings.csv"), { columns: true }).filter(({ metric }) => metric !== "delayChangeMs");
  expect(savings.map(({ isp, mean, high }) => `${isp} ${mean} ${high}`)).toEqual([
    " 0.375 0.375",
    " 3 3",
    "A 0.75 0.75",
    "A 3 3",
    "B 0 0",
    "B 0 0",
  ]);

  const ofRun = scratch();
  await run(
    { ...scenario, defaults: { cache: { size: 1 } }, baseline: { "defaults.cache.size": 0 } },
    { out: ofRun, agents: 0, isp: "A" },
  );
  expect(readFileSync(join(ofRun, "report.html"), "utf8")).toContain("A saves 75.0% of transit");

  await merge(out);
  expect(read("report.html")).toContain("the network saves 37.5% of transit");
  await expect(merge(out, { isp: "C" })).rejects.toThrow(/has no ISP "C"/);
  await expect(sweep(scenario, { isp: "C" })).rejects.toThrow(/has no ISP "C"/);
});
