import type { PathTree } from "../../../../shared/maths/graph.js";
import type { IspView } from "../../../contracts/isp-view.js";
import { NONE } from "../../../tables/record-pool.js";

/** The ordinary routes to one destination, and where the Data on them parts for two routers. */
export class Forks {
  readonly endsAtProducers: boolean;
  private readonly tree: Readonly<PathTree>;
  private readonly depths: Int32Array;

  constructor(
    private readonly isp: IspView,
    destination: number,
  ) {
    const routes = isp.routesTo(destination);
    this.tree = routes;
    this.endsAtProducers = routes.exits.length === 0;
    this.depths = new Int32Array(isp.routers.length).fill(NONE);
    for (const router of routes.order) {
      const next = nextHop(isp, routes, router);
      this.depths[router] = next === NONE ? 0 : this.depths[next]! + 1;
    }
  }

  /** The links from a router to its exit or producer, or -1 if it has no route. */
  depthOf(router: number): number {
    return this.depths[router]!;
  }

  /** The first router of the ingress's route that is on the cache's too, or else its last. Both must have a route. */
  forkOf(ingress: number, cache: number): number {
    const { isp, tree, depths } = this;
    let [fork, other] = [ingress, cache];
    while (fork !== other && depths[fork]! > 0) {
      if (depths[fork]! >= depths[other]!) fork = nextHop(isp, tree, fork);
      else other = nextHop(isp, tree, other);
    }
    return fork;
  }
}

/** How many links the route between two routers has. */
export function linksBetween(isp: IspView, from: number, to: number): number {
  const tree = isp.routesTowards(to);
  let links = 0;
  for (let at = nextHop(isp, tree, from); at !== NONE; at = nextHop(isp, tree, at)) links++;
  return links;
}

function nextHop({ links }: IspView, tree: Readonly<PathTree>, router: number): number {
  const arc = tree.arc[router]!;
  return arc === NONE ? NONE : arc & 1 ? links[arc >> 1]!.from : links[arc >> 1]!.to;
}
