import { type Attributes, addEdge, addNode } from "./attributes.js";
import { MAX_ATTRIBUTES, type TopologyFormat } from "./format.js";
import { Groups } from "./groups.js";
import { hasRoot, walkXml, type XmlElement } from "./xml.js";

/** GraphML, as the Topology Zoo, NetworkX and yEd write it. */
export const graphml: TopologyFormat = {
  recognises: ({ text }) => hasRoot(text, "graphml"),

  read(source, draft) {
    const keyNames = new Map<string | undefined, string>();
    const defaults = { node: new Map() as Attributes, edge: new Map() as Attributes };
    // A group's values are still open while the nodes in it are read.
    const values = new WeakMap<XmlElement, Attributes>();
    const valuesOf = (owner: XmlElement): Attributes => values.get(owner) ?? values.set(owner, new Map()).get(owner)!;
    const holders = new WeakSet<XmlElement>();
    const groups = new Groups(source, draft);
    let graphs = 0;

    walkXml(source, (element, around) => {
      const { name, attributes, text } = element;
      const parent = around.at(-1);
      if (name === "key") {
        keyNames.set(attributes.id, keyName(attributes));
        if (keyNames.size > MAX_ATTRIBUTES) source.fail(`a file may have at most ${MAX_ATTRIBUTES} keys.`);
      } else if (name === "default" && parent?.name === "key") {
        const owner = parent.attributes.for ?? "all";
        if (owner === "node" || owner === "all") defaults.node.set(keyName(parent.attributes), text);
        if (owner === "edge" || owner === "all") defaults.edge.set(keyName(parent.attributes), text);
      } else if (name === "data" && (parent?.name === "node" || parent?.name === "edge")) {
        const data = valuesOf(parent).set(keyNames.get(attributes.key) ?? keyName({ id: attributes.key }), text);
        if (data.size > MAX_ATTRIBUTES) source.fail(`a ${parent.name} may have at most ${MAX_ATTRIBUTES} values.`);
      } else if (name === "NodeLabel") {
        const node = around.findLast((outer) => outer.name === "node");
        if (node && !valuesOf(node).has("label")) valuesOf(node).set("label", text);
      } else if (name === "EdgeLabel" && text.trim() !== "") draft.remark("ignored the edges' labels");
      else if (name === "node" && (holders.has(element) || attributes["yfiles.foldertype"])) groups.add(attributes.id);
      else if ((name === "node" || name === "edge") && parent?.name === "graph") {
        const all = new Map([...defaults[name], ...(values.get(element) ?? [])]);
        // Links refer to the element's own id, whatever a data key of that name says.
        for (const own of ["id", "source", "target"]) {
          if (attributes[own] === undefined) all.delete(own);
          else all.set(own, attributes[own]);
        }
        (name === "node" ? addNode : addEdge)(all, source, draft);
      } else if (name === "hyperedge") source.fail("hyperedges are not read. Replace this one by a node and edges.");
      else if (name === "graph" && parent?.name === "node") holders.add(parent);
      else if (name === "graph" && (++graphs > 1 || around.length > 1)) {
        source.fail("a file may hold only one graph, and only a node may hold another.");
      }
    });
    groups.finish();
  },
};

function keyName(attributes: Record<string, string | undefined>): string {
  return (attributes["attr.name"] ?? attributes.id ?? "").toLowerCase();
}
