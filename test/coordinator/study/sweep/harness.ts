import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { scratch } from "../../../support/scratch.js";

/** Two ISPs, four points and three replications. */
export const GRID = `catalog: { objects: 200, popularity: { type: zipf, alpha: 0.9 } }
defaults:
  topology: { type: line, routers: 3 }
  cache: { size: 5 }
  demand: { at: r1, rate: 10, requests: 200 }
  transit: [{ at: r3, delay: 20ms }]
isps: { A: {}, B: {} }
replications: 3
sweep:
  defaults.cache.size: [5, 20]
  defaults.cache.placement: [lce, { type: prob, p: 0.5 }]
`;

/** The scenario's path, and that of an `out` folder beside it. */
export function project(scenario = GRID, files = {}) {
  const folder = scratch({ "s.yaml": scenario, ...files });
  return { folder, file: join(folder, "s.yaml"), out: join(folder, "out") };
}

export const read = (...path) => readFileSync(join(...path), "utf8");
export const readCsv = (...path) => parse(read(...path), { columns: true });
export const tablesIn = (out) => ["runs.csv", "summary.csv", "report.html"].map((file) => read(out, file));
export const keptIn = (out) => readdirSync(join(out, "runs")).filter((file) => file.endsWith(".gz"));

/** A plug-in with the placement policy `mine`, which stores everything once it has run `body`. */
export const plugin = (body, imports = "") => `${imports}
export const mine = (await import("cachefed")).definePlacement({
  name: "mine",
  create() { ${body}; return { shouldStore: () => true }; },
});`;
