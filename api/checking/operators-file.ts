import { basename } from "node:path";
import type { ScenarioDocument } from "../../coordinator/input/scenario/document.js";
import { costOfAll } from "../../coordinator/run/partition/cost.js";
import { sketchInside } from "../../coordinator/world/private-inside.js";
import { summarizeIsp } from "../../coordinator/world/summary.js";
import { closeWorld } from "../../coordinator/world/world.js";
import { type PrivateFile, privateFileSchema } from "../../shared/scenario/schema.js";
import { buildFrom } from "../operators/operators-file.js";
import { prepare, type ScenarioOptions } from "../running/prepare.js";
import type { ScenarioSummary } from "./summary.js";

/** Stands in for what the scenario will say. */
const ANY_SCENARIO = {
  catalog: { objects: 1e6, popularity: { type: "zipf", alpha: 0.8 } },
  isps: { any: { topology: { type: "line", routers: 1 } } },
  run: { duration: "1h" },
} as const;
const LIMITS =
  "This is a private ISP's file. The figures assume a million objects and an hour's run. Its events, and whether it " +
  "fits the scenario's borders, peers and catalogue, are fully checked only when its agent joins the run.";

export function isOperatorsFile({ value }: ScenarioDocument): boolean {
  return "topology" in value && !("isps" in value) && !("internet" in value);
}

/** Of the ranges in its demand and preloads. The scenario's catalogue may well reach that far. */
function lastObjectIn({ demand, cache }: PrivateFile): number {
  const entries = [demand, typeof cache === "object" ? cache.preload : undefined].flat();
  const ranges = entries.flatMap((entry) =>
    typeof entry === "object" ? ("objects" in entry ? entry.objects : entry) : [],
  );
  return ranges.reduce((last, range) => Math.max(last, Object(range).to ?? 0), 0);
}

/** Checks an operator's file, and the files that it names, as far as that goes without the scenario. */
export async function checkOperatorsFile(
  document: ScenarioDocument,
  file: string,
  options: ScenarioOptions,
): Promise<ScenarioSummary> {
  const { world, registry, warnings, warn } = await prepare(ANY_SCENARIO, { ...options, set: {}, agents: 0 });
  closeWorld(world);
  for (const [path, value] of Object.entries(options.set ?? {})) document.set(path, value);
  const spec = document.parse(privateFileSchema(registry));
  const { seed } = world.settings;
  const catalog = { ...world.settings.catalog, objects: Math.max(ANY_SCENARIO.catalog.objects, lastObjectIn(spec)) };
  const name = spec.name ?? basename(file);
  const isp = await buildFrom(document, { seed, isp: name, note: warn }, (context) =>
    sketchInside(spec, { ...world.settings, catalog }, registry, context),
  );
  isp.trace?.close();
  warn(LIMITS);
  const expectedSeconds = isp.forecast.endNs / 1e9;
  return {
    name,
    seed,
    expectedSeconds,
    isps: [summarizeIsp(isp)],
    agents: [],
    estimate: costOfAll([]),
    warnings: [...warnings],
  };
}
