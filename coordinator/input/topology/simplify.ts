import { compareKeys, type SortKey } from "../../../shared/base/order.js";
import { NS_PER_MS, plural } from "../../../shared/base/units.js";
import type { Draft, DraftLink, DraftRouter } from "./model/draft.js";
import { type Graph, pairKey } from "./model/graph.js";
import type { TopologyRouter } from "./model/topology.js";
import { noteNamesAlike } from "./names-alike.js";

/** A file's graph with distinct names, and with neither self-loops nor parallel links. Delays may still be missing. */
export type SimpleGraph = Graph<TopologyRouter & { asNumber?: number }, DraftLink>;

/**
 * Names the routers, drops the self-loops and merges the parallel links. `clauses` hears what that changed. Of parallel
 * links the one with the lowest weight stays, then the lowest delay, then the highest bandwidth. Bandwidths are not added.
 */
export function simplify(draft: Draft, clauses: string[]): SimpleGraph {
  clauses.push(...draft.clauses());
  const names = nameRouters(draft.routers, clauses);
  noteNamesAlike(names, clauses);
  const routers = draft.routers.map(({ id: _id, label: _label, ...details }, i) => ({ name: names[i]!, ...details }));

  const links: DraftLink[] = [];
  const places = new Map<number, number>();
  let loops = 0;
  let parallel = 0;
  for (const link of draft.links) {
    const key = pairKey(link.from, link.to);
    const place = places.get(key);
    if (link.from === link.to) loops++;
    else if (place === undefined) places.set(key, links.push(link) - 1);
    else {
      const order = comparePreference(link, links[place]!);
      if (order !== 0 || !draft.listsBothDirections) parallel++;
      if ((order || compareKeys(remainderOf(link, names), remainderOf(links[place]!, names))) < 0) links[place] = link;
    }
  }
  if (parallel > 0) clauses.push(`merged ${plural(parallel, "parallel link")}`);
  if (loops > 0) clauses.push(`dropped ${plural(loops, "self-loop")}`);
  return { routers, links };
}

/** Negative if routing would rather use `a`. Bandwidths are not added up: many files list a link from both ends. */
function comparePreference(a: DraftLink, b: DraftLink): number {
  const delayMs = (link: DraftLink): number => (link.delayNs ?? Infinity) / NS_PER_MS;
  // Two unknowns give NaN, which passes on to the next test like a tie.
  return (
    (a.weight ?? delayMs(a)) - (b.weight ?? delayMs(b)) ||
    delayMs(a) - delayMs(b) ||
    (a.lengthKm ?? Infinity) - (b.lengthKm ?? Infinity) ||
    (b.bitsPerSecond ?? 0) - (a.bitsPerSecond ?? 0)
  );
}

/** What routing does not look at, so that even among equals it is not the first line that stays. */
function remainderOf({ loss = 0, queue, relation, from }: DraftLink, names: readonly string[]): SortKey {
  return [loss, -(queue?.amount ?? 0), queue?.unit ?? "", relation ?? "", relation === "customer" ? names[from]! : ""];
}

/** A label that only one router has is its name. The others are `label#id`, or just the id where there is no label. */
function nameRouters(routers: readonly DraftRouter[], clauses: string[]): string[] {
  if (routers.every(({ label }) => label === undefined)) return routers.map(({ id }) => id);
  const uses = new Map<string | undefined, number>();
  for (const { label } of routers) uses.set(label, (uses.get(label) ?? 0) + 1);
  const hasOwnLabel = ({ label }: DraftRouter): boolean => Boolean(label) && uses.get(label) === 1;
  const taken = new Set(routers.filter(hasOwnLabel).map(({ label }) => label));
  const renamed = routers.length - taken.size;
  if (renamed > 0) clauses.push(`used the id to name ${plural(renamed, "router")} with a shared or missing label`);

  return routers.map((router) => {
    if (hasOwnLabel(router)) return router.label!;
    let name = router.label ? `${router.label}#${router.id}` : router.id;
    while (taken.has(name)) name += `#${router.id}`;
    taken.add(name);
    return name;
  });
}

/** How many autonomous systems the file tells apart. */
export function countAses(graph: SimpleGraph): number {
  return new Set(graph.routers.flatMap(({ asNumber }) => asNumber ?? [])).size;
}
