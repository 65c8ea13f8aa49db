import { isMapping, show } from "../../../../shared/scenario/fields.js";
import { distanceKm, isOnEarth } from "../model/delay.js";
import type { Draft } from "../model/draft.js";
import type { Source } from "../model/source.js";
import { type Attributes, addEdge, addNode } from "./attributes.js";
import { MAX_ATTRIBUTES, type TopologyFormat } from "./format.js";
import { isJsonMapping, isPair, readJson } from "./json.js";

/** A cable is no shorter than the great circle, apart from rounding. */
const LEAST_SHARE_OF_GREAT_CIRCLE = 0.9;

/** NetworkX's and D3's JSON: `{ "nodes": [{ "id": "a" }], "links": [{ "source": "a", "target": "b" }] }`. */
export const nodeLink: TopologyFormat = {
  recognises: ({ text }) => isJsonMapping(text) && /"(?:nodes|links|edges|multigraph)"\s*:\s*[[tf]/.test(text),

  read(source, draft) {
    const itemLines = new Map<string, number[]>();
    const graph = readJson(source, "with nodes and links", (depth, key) => {
      if (depth === 2 && ["nodes", "links", "edges"].includes(key)) itemLines.set(key, []);
      if (depth === 3) itemLines.get(key)?.push(source.line);
    });
    function* items(key: string): Generator<Attributes> {
      const list = graph[key];
      if (!Array.isArray(list)) return source.fail(`expected a list "${key}", as NetworkX's node_link_data writes.`);
      for (const [i, item] of list.entries()) {
        source.line = itemLines.get(key)?.[i] ?? source.line;
        if (!isMapping(item)) return source.fail(`expected ${key}[${i}] as a mapping, found ${show(item)}.`);
        yield attributesOf(item, source);
      }
    }
    if (graph.directed === true) draft.markDirected();
    for (const node of items("nodes")) {
      if (!node.has("id")) node.set("id", node.get("name") ?? String(draft.routers.length));
      addNode(node, source, draft);
    }

    const key = "edges" in graph && !("links" in graph) ? "edges" : "links";
    const ids = draft.routers.map(({ id }) => id);
    const ends = Array.isArray(graph[key]) ? graph[key].flatMap((link) => [link?.source, link?.target]) : [];
    // D3, and NetworkX before 2.0, give a link's ends as indexes into the list of nodes.
    const byPlace =
      ends.every((end) => Number.isInteger(end) && end in ids) && ends.some((end) => !draft.has(String(end)));
    if (byPlace) draft.remark("read the links' ends as indexes into the list of nodes");
    for (const link of items(key)) {
      for (const end of byPlace ? ["source", "target"] : []) link.set(end, ids[Number(link.get(end))]!);
      addEdge(link, source, draft);
    }
    readPositions(
      (graph.nodes as Record<string, unknown>[]).map(({ pos }) => pos),
      draft,
    );
  },
};

/**
 * TopoHub's `pos` is a longitude and a latitude, but NetworkX's is mostly a place in a drawing.
 * Only the links' lengths can tell which it is.
 */
function readPositions(positions: readonly unknown[], draft: Draft): void {
  const { routers, links } = draft;
  if (positions.every((pos) => pos == null) || routers.some(({ latitude }) => latitude !== undefined)) return;
  const hasLengths = links.every(({ lengthKm }) => lengthKm !== undefined);
  if (!hasLengths || positions.length < routers.length || !positions.every(isPair)) {
    draft.remark("ignored pos, which may be a place in a drawing (for degrees, give lat and lon)");
    return;
  }
  const places = positions.map(([longitude, latitude]) => ({ latitude, longitude }));
  const cablesKm = links.reduce((sum, { lengthKm }) => sum + lengthKm!, 0);
  const circlesKm = links.reduce((sum, { from, to }) => sum + distanceKm(places[from]!, places[to]!), 0);
  if (!places.every(isOnEarth) || cablesKm < LEAST_SHARE_OF_GREAT_CIRCLE * circlesKm) {
    draft.remarkOnPlane(places);
    return;
  }
  for (const [i, router] of routers.entries()) {
    Object.assign(router, places[i]);
    if (router.label) router.city ??= router.label;
  }
  draft.remark("read pos as longitude and latitude");
}

/** A list becomes text too, as NetworkX names the nodes of a grid by pairs. */
function attributesOf(item: Record<string, unknown>, source: Source): Attributes {
  const entries = Object.entries(item).filter(([, value]) => value !== null);
  if (entries.length > MAX_ATTRIBUTES) source.fail(`a node or link may have at most ${MAX_ATTRIBUTES} attributes.`);
  const textOf = (value: unknown): string => (typeof value === "string" ? value.normalize() : JSON.stringify(value));
  return new Map(entries.map(([name, value]) => [name.toLowerCase(), textOf(value)]));
}
