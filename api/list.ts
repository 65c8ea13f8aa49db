import { z } from "zod";
import { DATASETS } from "../coordinator/input/datasets/registry.js";
import { bundledScenarios } from "../coordinator/input/scenario/bundled.js";
import { ScenarioDocument } from "../coordinator/input/scenario/document.js";
import { INTERNET_GENERATORS } from "../shared/scenario/internet.js";
import type { PolicyInfo } from "../shared/scenario/policy.js";
import { TOPOLOGY_GENERATORS } from "../shared/scenario/topology.js";
import { loadRegistry, type Plugin } from "./plugins/load.js";

export interface ListedItem {
  name: string;
  summary: string;
  parameters: { name: string; required: boolean; default?: unknown; summary?: string }[];
}

/** All that a scenario can name. */
export type Listing = Record<
  "placement" | "replacement" | "schemes" | "strategies" | "topologies" | "internets" | "datasets" | "scenarios",
  ListedItem[]
>;

/** The policies, schemes, strategies, generators, datasets and bundled scenarios, with their parameters. */
export async function list(options: { plugins?: readonly Plugin[] | undefined } = {}): Promise<Listing> {
  const registry = await loadRegistry(options.plugins);
  const generators = (schemas: Record<string, z.ZodObject>): ListedItem[] =>
    Object.entries(schemas).map(([name, parameters]) => item({ name, summary: parameters.description, parameters }));
  return {
    placement: registry.placement.map(item),
    replacement: registry.replacement.map(item),
    schemes: registry.scheme.map(item),
    strategies: registry.strategy.map(item),
    topologies: generators(TOPOLOGY_GENERATORS),
    internets: generators(INTERNET_GENERATORS),
    datasets: DATASETS.map(({ name, summary }) => item({ name, summary })),
    scenarios: bundledScenarios().map((name) =>
      item({ name, summary: String(new ScenarioDocument(name, () => {}).value.description ?? "") }),
    ),
  };
}

function item({ name, summary = "", parameters }: PolicyInfo): ListedItem {
  const fields = Object.entries<z.ZodType>(parameters?.shape ?? {}).filter(([key]) => key !== "type");
  return {
    name,
    summary,
    parameters: fields.map(([key, field]) => {
      const hasDefault = field instanceof z.ZodDefault || field instanceof z.ZodPrefault;
      return {
        name: key,
        required: !field.safeParse(undefined).success,
        ...(hasDefault && { default: field.def.defaultValue }),
        ...(field.description && { summary: field.description }),
      };
    }),
  };
}
