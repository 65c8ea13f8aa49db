import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import { Graph } from "../../../shared/maths/graph.js";
import { sumOf } from "../statistics.js";
import type { NetworkMap } from "./network-map.js";

const TILE = { width: 1.9, height: 1, gap: 0.36 };
const TICKS = 120;
const LINK_LENGTH = 30;
/** With fewer coordinates than this, too much of the map would be guessed. */
const LEAST_SHARE_PLACED = 0.6;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

export interface Spot {
  x: number;
  y: number;
}

export interface Layout {
  /** Where each node lies, in no unit, with y downwards. */
  spots: Spot[];
  /** Whether any of it follows coordinates. */
  isGeographic: boolean;
}

type Part = Pick<NetworkMap, "nodes" | "links">;

/** ISPs often serve the same cities, so each gets a tile of its own. The same map always gets the same layout. */
export function layOut(map: Part): Layout {
  const isps = [...new Set(map.nodes.map(({ isp }) => isp))];
  if (isps.length === 1 || isps.length === map.nodes.length) return layOutWhole(map);
  const columns = Math.ceil(Math.sqrt(isps.length));
  const layout: Layout = { spots: [], isGeographic: false };
  for (const [tile, isp] of isps.entries()) {
    const members = [...map.nodes.keys()].filter((node) => map.nodes[node]!.isp === isp);
    const links = map.links
      .map((link) => ({ ...link, from: members.indexOf(link.from), to: members.indexOf(link.to) }))
      .filter(({ from, to }) => from >= 0 && to >= 0);
    const own = layOutWhole({ nodes: members.map((node) => map.nodes[node]!), links });
    const row = Math.floor(tile / columns);
    const column = (tile % columns) - Math.min(columns, isps.length - row * columns) / 2;
    for (const [place, { x, y }] of centred(own.spots, TILE.width, TILE.height).entries()) {
      layout.spots[members[place]!] = {
        x: x + column * (TILE.width + TILE.gap),
        y: y + row * (TILE.height + TILE.gap),
      };
    }
    layout.isGeographic ||= own.isGeographic;
  }
  return layout;
}

/** The spots around (0, 0), as large as fits in the box. */
export function centred(spots: readonly Spot[], width: number, height: number): Spot[] {
  const [xs, ys] = [spots.map(({ x }) => x), spots.map(({ y }) => y)];
  const middle = (values: number[]): number => (Math.min(...values) + Math.max(...values)) / 2;
  const [midX, midY] = [middle(xs), middle(ys)];
  const zoom = Math.min(width / span(xs), height / span(ys), Number.MAX_SAFE_INTEGER);
  return spots.map(({ x, y }) => ({ x: (x - midX) * zoom, y: (y - midY) * zoom }));
}

const span = (values: readonly number[]): number => Math.max(...values) - Math.min(...values);

function layOutWhole(map: Part): Layout {
  const graph = new Graph(
    map.nodes.length,
    map.links.map(({ from, to }) => ({ from, to, delayNs: 1 })),
  );
  const placed = map.nodes.flatMap(({ place }) => (place ? [place] : []));
  const isGeographic = placed.length >= LEAST_SHARE_PLACED * map.nodes.length && new Set(placed.map(String)).size > 1;
  return { spots: isGeographic ? projected(map, graph) : levelled(relaxed(map, graph)), isGeographic };
}

/** A node without coordinates goes beside the nearest that has them. Those in one place are fanned out. */
function projected({ nodes }: Part, graph: Graph): Spot[] {
  const known = [...nodes.keys()].filter((node) => nodes[node]!.place);
  const { root } = graph.treeTowards(known);
  const places = nodes.map((_, node) => nodes[known[Math.max(0, root[node]!)]!]!.place!);
  const [western, eastern] = [180, 0].map((cut) => places.map(([longitude]) => (longitude + 360 + cut) % 360));
  // A network around the Pacific is narrower when the world is cut at Greenwich.
  const longitudes = span(eastern!) < span(western!) - 1 ? eastern! : western!;
  const latitudes = places.map(([, latitude]) => latitude);
  const squeeze = Math.cos((sumOf(latitudes, Number) / places.length) * (Math.PI / 180));
  const step = 0.018 * Math.max(span(longitudes) * squeeze, span(latitudes));
  const crowds: (Spot & { size: number })[] = [];
  return latitudes.map((latitude, node) => {
    const spot = { x: longitudes[node]! * squeeze, y: -latitude };
    const crowd = crowds.find(({ x, y }) => Math.hypot(x - spot.x, y - spot.y) < step / 2);
    if (!crowd) {
      crowds.push({ ...spot, size: 1 });
      return spot;
    }
    const [radius, angle] = [step * Math.sqrt(crowd.size), crowd.size++ * GOLDEN_ANGLE];
    return { x: crowd.x + radius * Math.cos(angle), y: crowd.y + radius * Math.sin(angle) };
  });
}

/** Forces alone leave lines and rings in knots, so nodes start at their distances from four far-apart ones. */
function relaxed({ nodes, links }: Part, graph: Graph): Spot[] {
  const hopsFrom = (...roots: number[]): number[] => {
    const { arc, order } = graph.treeTowards(roots);
    const hops = nodes.map(() => 0);
    for (const node of order) if (arc[node]! >= 0) hops[node] = hops[graph.head[arc[node]!]!]! + 1;
    return hops;
  };
  const farthest = (...roots: number[]): number => {
    const hops = hopsFrom(...roots);
    return hops.indexOf(Math.max(...hops));
  };
  const pivots = [farthest(0)];
  while (pivots.length < 4) pivots.push(farthest(...pivots));
  const [a, b, c, d] = pivots.map((pivot) => hopsFrom(pivot));
  const isChain = links.length < nodes.length && nodes.every((_, node) => graph.degree(node) <= 2);
  const connected = graph.treeTowards([0]);
  if (isChain && connected.order.length === nodes.length) {
    return b!.map((hops) => ({ x: hops * LINK_LENGTH, y: 0 }));
  }
  const spots = nodes.map((_, node) => ({
    x: ((a![node]! - b![node]!) * LINK_LENGTH) / 2 + 5 * Math.cos(node * GOLDEN_ANGLE),
    y: ((c![node]! - d![node]!) * LINK_LENGTH) / 2 + 5 * Math.sin(node * GOLDEN_ANGLE),
  }));
  const springs = links.map(({ from, to }) => ({ source: from, target: to }));
  // Nothing else holds a node whose links were all left out, and it would drift off and shrink the rest.
  const pull = (strength: number) => (_: unknown, node: number) => (connected.root[node]! < 0 ? 12 : 1) * strength;
  forceSimulation(spots)
    .stop()
    .alphaDecay(1 - 0.005 ** (1 / TICKS))
    .force("links", forceLink(springs).distance(LINK_LENGTH))
    .force("charge", forceManyBody().strength(-70))
    .force("room", forceCollide(7))
    .force("x", forceX().strength(pull(0.015)))
    .force("y", forceY().strength(pull(0.04)))
    .tick(TICKS);
  return spots;
}

/** Turned so that its longest extent lies across the page. */
function levelled(spots: Spot[]): Spot[] {
  const mean = (figure: (spot: Spot) => number): number => sumOf(spots, figure) / spots.length;
  const [midX, midY] = [mean(({ x }) => x), mean(({ y }) => y)];
  const covariance = mean(({ x, y }) => (x - midX) * (y - midY));
  const angle =
    Math.atan2(
      2 * covariance,
      mean(({ x, y }) => (x - midX) ** 2 - (y - midY) ** 2),
    ) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return spots.map(({ x, y }) => ({ x: x * cos + y * sin, y: y * cos - x * sin }));
}
