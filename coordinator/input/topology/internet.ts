import { KeyError } from "../../../shared/base/errors.js";
import { randomStream } from "../../../shared/maths/random.js";
import type { InternetFileSpec, InternetSpec, TieredSpec } from "../../../shared/scenario/internet.js";
import type { LoadContext } from "../text/context.js";
import { generateTiered } from "./generators/tiered.js";
import { breakProviderCycles, keepLargest, relateByDegree } from "./hierarchy.js";
import { DEFAULT_BORDER_DELAY_NS } from "./model/delay.js";
import type { Internet } from "./model/topology.js";
import { overrideLinks } from "./overrides.js";
import { noteOn, readDraft } from "./read.js";
import { simplify } from "./simplify.js";
import { splitByAs } from "./split-by-as.js";

export type { Internet };

type Context = Omit<LoadContext, "isp">;

/** Makes many ISPs and the links between them. The paths of its `KeyError`s are relative to `internet`. */
export function loadInternet(spec: InternetSpec, context: Context): Internet {
  return "file" in spec ? importInternet(spec, context) : generate(spec, context);
}

function generate(spec: TieredSpec, context: Context): Internet {
  const links = generateTiered(spec, randomStream(spec.seed ?? context.seed, "internet")).map(
    ({ from, to, relation }) => ({ relation, from: { isp: from }, to: { isp: to }, delayNs: DEFAULT_BORDER_DELAY_NS }),
  );
  overrideLinks(links, spec);
  return { isps: Array.from({ length: spec.isps }, (_, i) => ({ name: `AS${i + 1}` })), links };
}

function importInternet(spec: InternetFileSpec, context: Context): Internet {
  const { format, draft } = readDraft(context.locate(spec.file), { format: spec.format });
  if (format !== "brite" && format !== "caida") {
    throw new KeyError(
      ["file"],
      `this is one ISP's map (${format}), not BRITE or CAIDA. Give it as an ISP's topology.`,
    );
  }
  if (draft.routers.some(({ asNumber }) => asNumber === undefined)) {
    throw new KeyError(
      ["file"],
      "a link names a node that the file does not list, so its AS is unknown. Add the node.",
    );
  }
  if (spec.inside && draft.nodesAreIsps) {
    throw new KeyError(
      ["inside"],
      "this file has no links inside its ASes. Move the keys of inside to defaults.topology.",
    );
  }

  const clauses: string[] = [];
  const graph = simplify(draft, clauses);
  let internet = splitByAs(graph, draft.nodesAreIsps, spec, clauses);
  if (format === "caida") breakProviderCycles(internet, clauses);
  else if (internet.links.length > 0) {
    relateByDegree(internet);
    clauses.push("made the AS with more neighbours the provider on each link, or both peers on a tie");
  }
  if (spec.largest !== undefined) internet = keepLargest(internet, spec.largest, clauses);
  for (const line of noteOn(spec.file, clauses)) context.note(line);
  return internet;
}
