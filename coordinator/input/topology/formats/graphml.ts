import { type Attributes, addEdge, addNode } from "./attributes.js";
import { MAX_ATTRIBUTES, type TopologyFormat } from "./format.js";
import { hasRoot, walkXml } from "./xml.js";

/** GraphML, as the Topology Zoo, NetworkX and yEd write it. */
export const graphml: TopologyFormat = {
  recognises: ({ text }) => hasRoot(text, "graphml"),

  read(source, draft) {
    const keyNames = new Map<string | undefined, string>();
    const defaults = { node: new Map() as Attributes, edge: new Map() as Attributes };
    let data: Attributes = new Map();
    let graphs = 0;

    walkXml(source, ({ name, attributes, text }, around) => {
      const parent = around.at(-1);
      if (name === "key") {
        keyNames.set(attributes.id, keyName(attributes));
        if (keyNames.size > MAX_ATTRIBUTES) source.fail(`a file may have at most ${MAX_ATTRIBUTES} keys.`);
      } else if (name === "default" && parent?.name === "key") {
        const owner = parent.attributes.for ?? "all";
        if (owner === "node" || owner === "all") defaults.node.set(keyName(parent.attributes), text);
        if (owner === "edge" || owner === "all") defaults.edge.set(keyName(parent.attributes), text);
      } else if (name === "data" && (parent?.name === "node" || parent?.name === "edge")) {
        data.set(keyNames.get(attributes.key) ?? keyName({ id: attributes.key }), text);
        if (data.size > MAX_ATTRIBUTES) source.fail(`a ${parent.name} may have at most ${MAX_ATTRIBUTES} values.`);
      } else if (name === "NodeLabel" && !data.has("label")) data.set("label", text);
      else if ((name === "node" || name === "edge") && parent?.name === "graph") {
        const all = new Map([...defaults[name], ...data]);
        // Links refer to the element's own id, whatever a data key of that name says.
        for (const own of ["id", "source", "target"]) {
          if (attributes[own] === undefined) all.delete(own);
          else all.set(own, attributes[own]);
        }
        (name === "node" ? addNode : addEdge)(all, source, draft);
        data = new Map();
      } else if (name === "hyperedge") source.fail("hyperedges are not read. Replace this one by a node and edges.");
      else if (name === "graph" && (++graphs > 1 || around.length > 1)) {
        source.fail("a file may hold only one graph, with no graphs nested in it.");
      }
    });
  },
};

function keyName(attributes: Record<string, string | undefined>): string {
  return (attributes["attr.name"] ?? attributes.id ?? "").toLowerCase();
}
