import { formatCount } from "../../../../shared/base/units.js";
import { isMapping, show } from "../../../../shared/scenario/fields.js";
import { MAX_ROUTERS } from "../../../../shared/scenario/topology.js";
import type { RouterDetails } from "../model/draft.js";
import type { Source } from "../model/source.js";
import type { TopologyFormat } from "./format.js";
import { isJsonMapping, isPair, readJson } from "./json.js";

/** The NDN testbed's `testbed-nodes.json`: `{ "UCLA": { "position": [34.1, -118.4], "neighbors": ["CSU"] } }`. */
export const ndnTestbed: TopologyFormat = {
  recognises: ({ text }) =>
    isJsonMapping(text) && /^\s*\{\s*"[^"]*"\s*:\s*\{/.test(text) && /"neighbors"\s*:\s*\[/.test(text),

  read(source, draft) {
    const lines = new Map<string, number>();
    const nodes = readJson(source, "from each router's name to its details", (depth, name) => {
      if (depth !== 2) return;
      // The parser would keep the last of the two without a word.
      if (lines.has(name)) source.fail(`the router ${show(name)} is declared twice. Remove or rename one.`);
      if (lines.set(name, source.line).size > MAX_ROUTERS)
        source.fail(`a map may have at most ${formatCount(MAX_ROUTERS)} routers.`);
    });
    draft.listsBothDirections = true;
    const routers = Object.entries(nodes).map(([key, node]) => {
      const line = lines.get(key) ?? source.line;
      source.line = line;
      if (!isMapping(node)) return source.fail(`expected the router ${show(key)} as a mapping, found ${show(node)}.`);
      const name = key.normalize();
      draft.declare(name, placeOf(name, node, source));
      if (node["ndn-up"] === false) draft.remark("kept the routers that are marked as down");
      return { name, line, neighbours: node.neighbors ?? [] };
    });
    for (const { name, line, neighbours } of routers) {
      source.line = line;
      if (!Array.isArray(neighbours) || neighbours.some((other) => typeof other !== "string")) {
        return source.fail(`expected the neighbors of ${show(name)} as a list of names, found ${show(neighbours)}.`);
      }
      for (const other of neighbours) draft.link(name, other.normalize());
    }
  },
};

/** Where `position` was moved to keep the testbed's own map legible, `_real_position` has the true one. */
function placeOf(name: string, node: Record<string, unknown>, source: Source): RouterDetails {
  const position = [node._real_position, node.position].find(
    (value) => value != null && JSON.stringify(value) !== "[]",
  );
  if (position === undefined) return {};
  if (!isPair(position)) {
    return source.fail(`expected the position of ${show(name)} as two numbers without quotes, [latitude, longitude].`);
  }
  const [latitude, longitude] = position;
  // 0, 0 lies in the ocean, and stands for an unknown place.
  return latitude === 0 && longitude === 0 ? {} : { city: name, latitude, longitude };
}
