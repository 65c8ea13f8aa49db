import { isAbsolute, relative, resolve, sep } from "node:path";
import { stringify } from "yaml";
import { isMapping } from "../../../shared/scenario/fields.js";
import { SCENARIO_VERSION } from "../../../shared/scenario/schema.js";
import { withDefaults } from "./defaults.js";
import type { ScenarioDocument } from "./document.js";
import { plainCopy } from "./yaml.js";

type Mapping = Record<string, unknown>;

/** The scenario that was run, as a file for `folder`: overrides applied, ISPs filled in, and paths that work there. */
export function resolvedScenario(
  document: Pick<ScenarioDocument, "value" | "folder">,
  name: string,
  seed: number,
  folder: string,
): string {
  const scenario = {
    version: SCENARIO_VERSION,
    name,
    seed,
    ...(plainCopy(document.value, name) as Mapping),
  } as Mapping;
  const moved = (path: unknown): unknown =>
    typeof path === "string" && !isAbsolute(path)
      ? relative(folder, resolve(document.folder, path)).replaceAll(sep, "/")
      : path;
  const movePath = (parent: unknown, key: string): void => {
    if (!isMapping(parent) || parent[key] === undefined) return;
    const value = parent[key];
    if (key === "demand") for (const inner of ["trace", "clients"]) movePath(value, inner);
    else if (!isMapping(value)) parent[key] = Array.isArray(value) ? value.map(moved) : moved(value);
    else if (key !== "clients") movePath(value, "file");
  };
  const defaults = (scenario.defaults ?? {}) as Mapping;
  const isps = (scenario.isps ?? {}) as Record<string, Mapping | null>;
  movePath(scenario, "internet");
  for (const isp of [defaults, ...Object.values(isps)]) {
    movePath(isp, "topology");
    movePath(isp, "demand");
  }
  // The ISPs of an internet are not listed, and still need their defaults.
  if (scenario.internet === undefined) {
    for (const isp of Object.keys(isps)) isps[isp] = withDefaults(defaults, isps[isp]);
    delete scenario.defaults;
  }
  return stringify(scenario, { aliasDuplicateObjects: false });
}
