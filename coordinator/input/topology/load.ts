import { KeyError } from "../../../shared/base/errors.js";
import { plural } from "../../../shared/base/units.js";
import { randomStream } from "../../../shared/maths/random.js";
import type { GeneratorSpec, TopologySpec } from "../../../shared/scenario/topology.js";
import { locateDataset, meansDataset } from "../datasets/locate.js";
import type { LoadContext } from "../text/context.js";
import { completeLinks, largestComponent } from "./complete.js";
import { generateIsp } from "./generators/isp.js";
import { grid, line, ring, tree } from "./generators/regular.js";
import { inlineTopology } from "./inline.js";
import { keepRouters } from "./keep.js";
import type { Topology } from "./model/topology.js";
import { overrideLinks } from "./overrides.js";
import { noteOn, readDraft } from "./read.js";
import { countAses, simplify } from "./simplify.js";

type ImportSpec = Extract<TopologySpec, { file: string } | { dataset: string }>;

/** Makes one ISP's map. The paths of its `KeyError`s are relative to `topology`. */
export function loadTopology(spec: TopologySpec, context: LoadContext): Topology {
  if ("file" in spec || "dataset" in spec) return importTopology(spec, context);
  const topology = "type" in spec ? generate(spec, context) : inlineTopology(spec);
  overrideLinks(topology.links, spec);
  return topology;
}

function generate(spec: GeneratorSpec, { seed, isp }: LoadContext): Topology {
  switch (spec.type) {
    case "line":
      return line(spec.routers);
    case "ring":
      return ring(spec.routers);
    case "tree":
      return tree(spec.routers, spec.branching);
    case "grid":
      return grid(spec.routers, spec.columns);
    case "isp":
      return generateIsp(
        spec,
        spec.seed === undefined ? randomStream(seed, "topology", isp) : randomStream(spec.seed, "topology"),
      );
  }
}

function importTopology(spec: ImportSpec, context: LoadContext): Topology {
  if ("file" in spec && meansDataset(spec.file, context.locate(spec.file))) {
    throw new KeyError([], `there is no file ${spec.file}. For the dataset, write { dataset: ${spec.file} }.`);
  }
  const { draft } = readDraft("file" in spec ? context.locate(spec.file) : locateDataset(spec.dataset), spec);
  const clauses: string[] = [];
  let graph = simplify(draft, clauses);
  const ases = countAses(graph);
  if (ases > 1)
    clauses.push(`read ${plural(ases, "AS", "ASes")} as one ISP (the scenario key internet would make an ISP of each)`);
  if (spec.keep) graph = keepRouters(graph, spec.keep, clauses);
  graph = largestComponent(graph, clauses);
  // Before the gaps are filled, so that the note tells of no assumption that the scenario has replaced.
  overrideLinks(graph.links, spec);
  const topology = completeLinks(graph, clauses, spec.defaultDelay);
  for (const line of noteOn("file" in spec ? spec.file : spec.dataset, clauses)) context.note(line);
  return topology;
}
