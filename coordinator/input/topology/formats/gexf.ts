import { plural } from "../../../../shared/base/units.js";
import type { Draft } from "../model/draft.js";
import { type Attributes, addEdge, addNode } from "./attributes.js";
import { MAX_ATTRIBUTES, type TopologyFormat } from "./format.js";
import { Groups } from "./groups.js";
import { hasRoot, walkXml, type XmlElement } from "./xml.js";

/** What an element's own attributes say. They win over an `attvalue` of the same title. */
const OWN = { node: ["id", "label"], edge: ["source", "target", "weight"] };
const TIMES = ["start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"];

/** Gephi's GEXF, versions 1.1 to 1.3. `viz:position` is a place in a drawing, and is not read. */
export const gexf: TopologyFormat = {
  recognises: ({ text }) => hasRoot(text, "gexf"),

  read(source, draft) {
    const titles = { node: new Map<string | undefined, string>(), edge: new Map<string | undefined, string>() };
    const defaults = { node: new Map() as Attributes, edge: new Map() as Attributes };
    const values = new WeakMap<XmlElement, Attributes>();
    const holders = new WeakSet<XmlElement>();
    const groups = new Groups(source, draft);
    let graphs = 0;

    walkXml(source, (element, around) => {
      const { name, attributes, text } = element;
      const [parent, owner] = [around.at(-1), around.at(-2)];
      if (TIMES.some((time) => attributes[time] !== undefined)) {
        draft.remark("ignored the times, and took every node and edge, each with its last values");
      }
      if (name === "attribute" && parent?.name === "attributes") {
        if (titles[classOf(parent)].set(attributes.id, titleOf(element)).size > MAX_ATTRIBUTES)
          source.fail(`a file may declare at most ${MAX_ATTRIBUTES} attributes.`);
      } else if (name === "default" && parent?.name === "attribute" && owner) {
        if (defaults[classOf(owner)].set(titleOf(parent), text).size > MAX_ATTRIBUTES)
          source.fail(`a file may declare at most ${MAX_ATTRIBUTES} attributes.`);
      } else if (name === "attvalue" && (owner?.name === "node" || owner?.name === "edge")) {
        // Version 1.0 has `id` where the later ones have `for`.
        const key = attributes.for ?? attributes.id ?? "";
        const own = values.get(owner) ?? new Map();
        values.set(owner, own.set(titles[owner.name].get(key) ?? key.toLowerCase(), attributes.value ?? ""));
        if (own.size > MAX_ATTRIBUTES) source.fail(`a ${owner.name} may have at most ${MAX_ATTRIBUTES} values.`);
      } else if (name === "node" || name === "edge") {
        if (name === "node" && owner?.name === "node") holders.add(owner);
        if (holders.has(element)) return groups.add(attributes.id);
        const all = new Map([...defaults[name], ...(values.get(element) ?? [])]);
        for (const own of ["id", "source", "target"]) all.delete(own);
        for (const own of OWN[name]) if (attributes[own] !== undefined) all.set(own, attributes[own]);
        if (attributes.pid) draft.remark("read the nodes' parents as routers too");
        if (name === "edge") {
          if (attributes.label) draft.remark("ignored the edges' labels");
          if ((attributes.type ?? around[1]?.attributes.defaultedgetype) === "directed") draft.markDirected();
        }
        (name === "node" ? addNode : addEdge)(all, source, draft);
      } else if (name === "parent") draft.remark("read the nodes' parents as routers too");
      else if (name === "graph" && ++graphs > 1) source.fail("a file may hold only one graph.");
    });
    groups.finish();
    fillWeights(draft);
  },
};

const classOf = ({ attributes }: XmlElement): "node" | "edge" => (attributes.class === "edge" ? "edge" : "node");
const titleOf = ({ attributes }: XmlElement): string => (attributes.title ?? attributes.id ?? "").toLowerCase();

/** The format's default weight is 1, so Gephi writes only the others. */
function fillWeights(draft: Draft): void {
  const without = draft.links.filter(({ weight }) => weight === undefined);
  if (without.length === draft.links.length) return;
  for (const link of without) link.weight = 1;
  const others = without.length > 0 ? `, and as 1 for ${plural(without.length, "edge")} with none` : "";
  draft.remark(`read weight as the routing weight${others}`);
}
