import type { Traffic } from "./traffic.js";

/** Sets of routers that stay together. */
export interface Clusters {
  /** Each router's cluster. Clusters are numbered along the routes, so that neighbours have near numbers. */
  of: Int32Array;
  events: number[];
}

/** Makes clusters for one world, as coarse or as fine as asked. */
export class Clusterer {
  private readonly walk: number[];

  constructor(private readonly traffic: Traffic) {
    this.walk = depthFirst(traffic);
  }

  /** Joins the ends of every link of `mostDelayNs` or less, and if asked, the routers of each ISP. */
  join(mostDelayNs: number, wholeIsps: boolean): Clusters {
    const { events, links, firstRouter } = this.traffic;
    const parent = Int32Array.from(events.keys());
    const rootOf = (router: number): number => {
      let at = router;
      for (; parent[at] !== at; at = parent[at]!) parent[at] = parent[parent[at]!]!;
      return at;
    };
    if (wholeIsps) for (const [isp, first] of firstRouter.entries()) parent.fill(first, first, firstRouter[isp + 1]);
    for (const { from, to, delayNs } of links) if (delayNs <= mostDelayNs) parent[rootOf(from)] = rootOf(to);

    const clusters: Clusters = { of: new Int32Array(events.length).fill(-1), events: [] };
    for (const router of this.walk) {
      const root = rootOf(router);
      if (clusters.of[root] === -1) clusters.of[root] = clusters.events.push(0) - 1;
      clusters.of[router] = clusters.of[root]!;
      clusters.events[clusters.of[root]!]! += events[router]!;
    }
    return clusters;
  }
}

function depthFirst({ events, links }: Traffic): number[] {
  const neighbours = Array.from(events, (): number[] => []);
  for (const { from, to } of links) {
    neighbours[from]!.push(to);
    neighbours[to]!.push(from);
  }
  const seen = new Uint8Array(events.length);
  const order: number[] = [];
  const stack = [...events.keys()].reverse();
  for (let router = stack.pop(); router !== undefined; router = stack.pop()) {
    if (seen[router]) continue;
    seen[router] = 1;
    order.push(router);
    for (const next of neighbours[router]!) stack.push(next);
  }
  return order;
}
