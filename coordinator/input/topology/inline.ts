import { KeyError } from "../../../shared/base/errors.js";
import { formatCount } from "../../../shared/base/units.js";
import { show } from "../../../shared/scenario/fields.js";
import { type LinksSpec, MAX_ROUTERS } from "../../../shared/scenario/topology.js";
import { DEFAULT_DELAY_NS } from "./model/delay.js";
import { findComponents, pairKey } from "./model/graph.js";
import type { Topology } from "./model/topology.js";

/** The map that a scenario spells out. What would be a quirk in a file is a typing mistake here, and is refused. */
export function inlineTopology(spec: LinksSpec): Topology {
  const names = [...new Set(spec.links.flatMap(({ from, to }) => [from, to]))];
  if (names.length > MAX_ROUTERS) throw new KeyError(["links"], `has more than ${formatCount(MAX_ROUTERS)} routers.`);
  const indices = new Map(names.map((name, i) => [name, i]));
  const firstListed = new Map<number, number>();

  const links = spec.links.map((link, i) => {
    const [from, to] = [indices.get(link.from)!, indices.get(link.to)!];
    if (from === to) throw new KeyError(["links", i], `links ${show(link.from)} to itself. Name two routers.`);
    const earlier = firstListed.get(pairKey(from, to));
    if (earlier !== undefined) {
      throw new KeyError(["links", i], `repeats links[${earlier}]. List a link once; it serves both directions.`);
    }
    firstListed.set(pairKey(from, to), i);
    const { delay = DEFAULT_DELAY_NS, weight, bandwidth, queue, loss } = link;
    return { from, to, delayNs: delay, weight, bitsPerSecond: bandwidth, queue, loss };
  });

  const topology = { routers: names.map((name) => ({ name })), links };
  const { inLargest } = findComponents(topology);
  const stray = links.findIndex(({ from }) => !inLargest(from));
  if (stray >= 0) {
    const ends = `${show(spec.links[stray]!.from)} to ${show(names.find((_, i) => inLargest(i)))}`;
    throw new KeyError(["links", stray], `no path leads from ${ends}. Add a link, or check the routers' names.`);
  }
  return topology;
}
