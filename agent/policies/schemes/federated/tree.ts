import type { IspView } from "../../../contracts/isp-view.js";
import { NONE } from "../../../tables/record-pool.js";
import { MOST_PER_MESSAGE } from "./backlog.js";
import { packetsAt } from "./ring.js";

/** A cache holds back at most so many toggles, and no more than this share of its capacity. */
const MOST_HELD = 32;
const HELD_SHARE = 1 / 8;

/** The routes between an edge router and the ISP's caches, along which toggles are merged and dealt out. */
export interface Tree {
  /** Each router's next hop towards the edge router, or -1. */
  readonly parents: Int32Array;
  /** How many toggles are worth a message between a router and its parent. */
  readonly batches: Float64Array;
}

const known = new WeakMap<object, Map<number, Tree>>();

/**
 * Going by a count, and not by time, keeps the messages for each request the same at any rate. A router waits for half of
 * what all the caches behind it may hold back, so the long way to the edge is taken in full messages, however many the
 * routers. `parts` is how many links share the names. The tree follows from the routes, and is no part of the state.
 */
export function treeTowards(edge: number, parts: number, isp: IspView): Tree {
  const routes = isp.routesTowards(edge);
  if (!known.has(routes)) known.set(routes, new Map());
  const found = known.get(routes)!.get(parts);
  if (found) return found;

  const parents = routes.arc.map((arc) => (arc === NONE ? NONE : isp.links[arc >> 1]![arc & 1 ? "from" : "to"]));
  const own = Float64Array.from(parents, (_, at) => Math.min(MOST_HELD, (HELD_SHARE * packetsAt(at, isp)) / parts));
  const behind = own.slice();
  for (const router of routes.order.toReversed())
    if (parents[router] !== NONE) behind[parents[router]!]! += behind[router]!;
  const batches = behind.map((sum, router) => Math.min(MOST_PER_MESSAGE, Math.max(2, own[router]!, sum / 2)));
  known.get(routes)!.set(parts, { parents, batches });
  return { parents, batches };
}
