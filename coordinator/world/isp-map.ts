import { Graph } from "../../shared/maths/graph.js";
import type { InnerLink } from "../../shared/plan/plan.js";
import type { Topology } from "../input/topology/model/topology.js";
import type { IspMap } from "./world.js";

/** Numbers the routers by name and orders the links by router, so that the order of a file's lines decides nothing. */
export function arrange(name: string, topology: Topology): { map: IspMap; links: InnerLink[] } {
  const routers = topology.routers.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  const indexOf = new Map(routers.map((router, index) => [router.name, index]));
  const moved = topology.routers.map((router) => indexOf.get(router.name)!);
  const links = topology.links
    .map(({ from, to, delayNs, weight, bitsPerSecond, queue, loss }): InnerLink => {
      const [a, b] = [moved[from]!, moved[to]!];
      return { from: Math.min(a, b), to: Math.max(a, b), delayNs, weight, bitsPerSecond, queue, loss };
    })
    .sort((a, b) => a.from - b.from || a.to - b.to);
  return { map: { name, routers, indexOf, graph: new Graph(routers.length, links) }, links };
}
