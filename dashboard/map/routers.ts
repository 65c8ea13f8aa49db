// Where an ISP's routers lie within its outline, once it is known in which directions its neighbours are.
import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Atlas, AtlasIsp } from "../../shared/live/page.js";

/** In the unit circle. */
interface Place {
  x: number;
  y: number;
}

const TURNS = 24;
/** Larger ISPs keep the layout that the server made, as settling them would take too long. */
const MOST_SETTLED = 80;
const TICKS = 150;
/** d3's forces are tuned for distances of this order. */
const RADIUS = 100;

/** A generator gives coordinates too, but no names that anyone would look for there. */
export function hasRealPlaces({ isGeographic, routers }: AtlasIsp): boolean {
  return isGeographic && routers.some(({ name }) => !/^r\d+$/.test(name));
}

/** `pulls` has, for each router with links to the outside, the direction in which those go. */
export function placeRouters(atlas: Atlas, isp: number, pulls: ReadonlyMap<number, Place>): Place[] {
  const { routers, isGeographic } = atlas.isps[isp]!;
  if (hasRealPlaces(atlas.isps[isp]!)) return routers;
  const start = isGeographic ? routers : facing(routers, pulls);
  if (routers.length > MOST_SETTLED) return start;
  const links = atlas.links.flatMap(({ kind, from, to }) =>
    kind === "internal" && from.isp === isp ? { source: from.router, target: to!.router } : [],
  );
  return settled(start, links, pulls);
}

/** Turned and mirrored so that the border routers are as near to their sides as they can be. */
function facing(routers: readonly Place[], pulls: ReadonlyMap<number, Place>): Place[] {
  const turned = ({ x, y }: Place, turn: number): Place => {
    const [angle, down] = [(2 * Math.PI * turn) / TURNS, turn < TURNS ? y : -y];
    return { x: x * Math.cos(angle) - down * Math.sin(angle), y: x * Math.sin(angle) + down * Math.cos(angle) };
  };
  const fits = Array.from({ length: 2 * TURNS }, (_, turn) =>
    [...pulls].reduce((sum, [router, pull]) => {
      const { x, y } = turned(routers[router]!, turn);
      return sum + x * pull.x + y * pull.y;
    }, 0),
  );
  const best = fits.indexOf(Math.max(...fits));
  return routers.map((router) => turned(router, best));
}

/** Border routers go to the rim, so that links between ISPs cross no others, and the rest spread out behind them. */
function settled(
  start: readonly Place[],
  links: { source: number; target: number }[],
  pulls: ReadonlyMap<number, Place>,
): Place[] {
  const nodes = start.map(({ x, y }) => ({ x: RADIUS * x, y: RADIUS * y }));
  const roomy = RADIUS / Math.sqrt(nodes.length);
  const grip = (_: unknown, router: number): number => (pulls.has(router) ? 1.5 : 0.08);
  const simulation = forceSimulation(nodes)
    .stop()
    .force(
      "links",
      forceLink(links)
        .distance(1.6 * roomy)
        .strength(0.15),
    )
    .force("charge", forceManyBody().strength(-0.2 * roomy ** 2))
    .force("room", forceCollide(0.7 * roomy))
    .force("x", forceX((_, router) => 1.2 * RADIUS * (pulls.get(router)?.x ?? 0)).strength(grip))
    .force("y", forceY((_, router) => 1.2 * RADIUS * (pulls.get(router)?.y ?? 0)).strength(grip));
  for (let tick = 0; tick < TICKS; tick++) {
    simulation.tick();
    for (const node of nodes) {
      const shrink = Math.min(1, RADIUS / Math.hypot(node.x, node.y));
      node.x *= shrink;
      node.y *= shrink;
    }
  }
  return nodes.map(({ x, y }) => ({ x: x / RADIUS, y: y / RADIUS }));
}
