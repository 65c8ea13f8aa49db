import { formatBps } from "../../../shared/figures/quantities.js";
import { centred, type Spot } from "../../results/map/map-layout.js";
import type { MapLink, NetworkMap } from "../../results/map/network-map.js";
import { sumOf } from "../../results/statistics.js";
import type { Look } from "../chart/chart.js";
import { COLOURS, lookAt, SHAPES } from "../chart/looks.js";
import { type LegendEntry, LINE_PX, legend, segment, shortened, svg, text, widthPx } from "./canvas.js";
import { type Attributes, type Content, element } from "./markup.js";

const WIDTH = 1040;
const MOST_HEIGHT = 580;
const MARGIN = { x: 70, y: 48 };
const TRANSIT_PX = 34;
const WIDEST_LINK_PX = 9;
const MOST_NODES_NAMED = 24;
const MAIN_NODES_NAMED = 14;
const MOST_ISPS_IN_LEGEND = 6;

const KINDS: Record<MapLink["kind"] | "transit", [label: string, style: Attributes]> = {
  internal: ["inside an ISP", { stroke: "#9aa5b1" }],
  provider: ["customer and provider", { stroke: "#39424e", "stroke-opacity": 0.75 }],
  sibling: ["siblings", { stroke: "#39424e", "stroke-dasharray": "2 3" }],
  peering: ["peering", { stroke: "#009e73", "stroke-dasharray": "9 4" }],
  transit: ["transit", { stroke: "#d55e00" }],
};
/** No link has these colours. */
const NODE_COLOURS = [0, 4, 3, 5, 6].map((place) => COLOURS[place]!);
const NODE_SHAPES = Object.values(SHAPES);

const ispsOf = (nodes: NetworkMap["nodes"]): (string | undefined)[] => [...new Set(nodes.map(({ isp }) => isp))];

/** How a plot beside the map draws an ISP: in the colour and with the mark of its routers. */
export function lookOfIsp({ nodes }: NetworkMap, isp: string): Look | undefined {
  const place = ispsOf(nodes).indexOf(isp);
  const series = place % NODE_COLOURS.length;
  return place < 0 ? undefined : { ...lookAt(place), colour: NODE_COLOURS[series]!, shape: NODE_SHAPES[series]! };
}

/** The network with each link as wide as the root of its load, and a ring around the nodes named, as an SVG document. */
export function mapPlot({ nodes, links }: NetworkMap, layout: readonly Spot[], ringed?: ReadonlySet<string>): string {
  const { spots, height } = fitted(layout);
  const mostBps = Math.max(...links.map((link) => link.loadBps), ...nodes.map((node) => node.transitBps ?? 0));
  const widest = nodes.length > 200 ? WIDEST_LINK_PX / 2 : WIDEST_LINK_PX;
  const styleOf = (kind: keyof typeof KINDS, loadBps: number): Attributes => ({
    ...KINDS[kind][1],
    "stroke-width": Math.max(0.5, widest * Math.sqrt(loadBps / (mostBps || 1))),
  });

  const lines = links
    .toSorted((a, b) => Number(b.kind === "internal") - Number(a.kind === "internal") || a.loadBps - b.loadBps)
    .map(({ from, to, kind, loadBps }) => {
      const title = `${nodes[from]!.name} – ${nodes[to]!.name}: ${formatBps(loadBps)}`;
      return segment(spots[from]!.x, spots[from]!.y, spots[to]!.x, spots[to]!.y, styleOf(kind, loadBps), title);
    });
  const transits = nodes.map(({ name, transitBps }, node) => {
    if (transitBps === undefined) return undefined;
    const { x, y } = spots[node]!;
    const title = `Transit of ${name}: ${formatBps(transitBps)}`;
    return [segment(x, y, x, y - TRANSIT_PX, styleOf("transit", transitBps), title), origin(x, y - TRANSIT_PX)];
  });
  const isps = ispsOf(nodes);
  const seriesOf = (isp: string | undefined): number => isps.indexOf(isp) % NODE_COLOURS.length;
  const areaPx = nodes.length > 100 ? 36 : nodes.length > MOST_NODES_NAMED ? 60 : 130;
  const dots = nodes.map(({ name, isp }, node) => mark(seriesOf(isp), spots[node]!.x, spots[node]!.y, name, areaPx));
  const ring = { r: Math.sqrt(areaPx), fill: "none", stroke: "#222222", "stroke-width": 2 };
  const rings = nodes.map(
    ({ name }, node) => ringed?.has(name) && element("circle", { cx: spots[node]!.x, cy: spots[node]!.y, ...ring }),
  );

  const sampleOf = (style: Attributes) => (x: number, y: number) => segment(x, y, x + 26, y, style);
  const kinds = new Set<keyof typeof KINDS>(links.map(({ kind }) => kind));
  if (transits.some(Boolean)) kinds.add("transit");
  const named = isps.length < MOST_ISPS_IN_LEGEND ? isps.filter((isp) => isp !== undefined) : [];
  const entries: LegendEntry[] = [
    ...named.map((isp) => ({ label: isp, sample: (x: number, y: number) => mark(seriesOf(isp), x + 20, y, isp, 80) })),
    ...[...kinds].map((kind) => ({
      label: KINDS[kind][0],
      sample: sampleOf({ ...KINDS[kind][1], "stroke-width": 3 }),
    })),
  ];
  const loads = (mostBps > 0 ? [1, 0.25, 0.05] : []).map((share) => ({
    label: formatBps(share * mostBps),
    sample: sampleOf(styleOf("internal", share * mostBps)),
  }));
  const first = legend(entries, height, WIDTH);
  const second = legend(loads, first.bottom, WIDTH);
  const names = labels({ nodes, links }, spots, isps, Math.sqrt(areaPx), ringed);
  return svg("Link loads", WIDTH, second.bottom + 8, lines, transits, dots, rings, names, first.body, second.body);
}

function mark(series: number, x: number, y: number, title: string, areaPx: number): Content {
  const transform = `translate(${x.toFixed(1)} ${y.toFixed(1)}) scale(${Math.sqrt(areaPx / Math.PI).toFixed(1)})`;
  return element(
    "path",
    { d: NODE_SHAPES[series], transform, fill: NODE_COLOURS[series] },
    element("title", {}, title),
  );
}

function origin(x: number, y: number): Content {
  return element("rect", {
    x: x - 6,
    y: y - 6,
    width: 12,
    height: 12,
    fill: "#ffffff",
    "stroke-width": 2,
    ...KINDS.transit[1],
  });
}

function fitted(layout: readonly Spot[]): { spots: Spot[]; height: number } {
  const spots = centred(layout, WIDTH - 2 * MARGIN.x, MOST_HEIGHT - 2 * MARGIN.y);
  const half = Math.max(...spots.map(({ y }) => y));
  return {
    spots: spots.map(({ x, y }) => ({ x: x + WIDTH / 2, y: y + half + MARGIN.y })),
    height: 2 * half + MARGIN.y + 48,
  };
}

/** Those with a ring or a link out of their ISP come first, and then those with the most load. */
function byImportance({ nodes, links }: Pick<NetworkMap, "nodes" | "links">, ringed?: ReadonlySet<string>): number[] {
  const loads = nodes.map(({ transitBps = 0 }) => transitBps);
  const isBorder = nodes.map(({ transitBps }) => transitBps !== undefined);
  for (const { from, to, kind, loadBps } of links) {
    for (const node of [from, to]) {
      loads[node]! += loadBps;
      isBorder[node] ||= kind !== "internal";
    }
  }
  const rankOf = (node: number): number => 2 * Number(ringed?.has(nodes[node]!.name) ?? 0) + Number(isBorder[node]);
  return [...nodes.keys()].sort((a, b) => rankOf(b) - rankOf(a) || loads[b]! - loads[a]!);
}

/** The names of the ISPs and of the main routers, each where it covers no other name and the fewest dots. */
function labels(
  map: Pick<NetworkMap, "nodes" | "links">,
  spots: readonly Spot[],
  isps: (string | undefined)[],
  dotPx: number,
  ringed?: ReadonlySet<string>,
): Content {
  const { nodes } = map;
  const isLarge = nodes.length > MOST_NODES_NAMED;
  // Where each ISP has its own colour and its name on the map, a router needs only its own.
  const isIspKnown = isps.length === 1 || (isLarge && isps.length <= NODE_COLOURS.length);
  const drawn: (Spot & { name: string; isBold: boolean })[] = [];
  const put = (name: string, places: Spot[], isBold = false): void => {
    const half = widthPx(name) / 2;
    const isFree = ({ x, y }: Spot): boolean =>
      x > half &&
      x < WIDTH - half &&
      drawn.every(
        (other) => Math.abs(other.y - y) >= 15 || Math.abs(other.x - x) >= half + widthPx(other.name) / 2 + 4,
      );
    const covered = ({ x, y }: Spot): number =>
      spots.filter((spot) => Math.abs(spot.x - x) < half + 4 && Math.abs(spot.y - y) < 10).length;
    const [best] = places.filter(isFree).sort((a, b) => covered(a) - covered(b));
    if (best) drawn.push({ name, ...best, isBold });
  };
  for (const isp of isLarge && isps.length > 1 ? isps : []) {
    const own = spots.filter((_, node) => nodes[node]!.isp === isp);
    const x = sumOf(own, (spot) => spot.x) / own.length;
    put(shortened(isp!, 30), [{ x, y: Math.max(...own.map(({ y }) => y)) + 1.8 * LINE_PX }], true);
  }
  for (const node of byImportance(map, ringed).slice(
    0,
    isLarge && nodes[0]!.isp !== undefined ? MAIN_NODES_NAMED : MOST_NODES_NAMED,
  )) {
    const { name: whole, isp } = nodes[node]!;
    const name = shortened(isIspKnown && isp ? whole.slice(isp.length + 1) : whole, 30);
    const { x, y } = spots[node]!;
    const [across, down] = [widthPx(name) / 2 + dotPx + 1, dotPx + 6];
    put(name, [
      { x, y: y + down },
      { x: x + across, y },
      { x: x - across, y },
      ...(nodes[node]!.transitBps === undefined ? [{ x, y: y - down }] : []),
    ]);
  }
  // Drawn twice, as not every program that places a figure knows `paint-order`.
  const halo = { stroke: "#ffffff", "stroke-width": 4, "stroke-linejoin": "round", "aria-hidden": "true" };
  return drawn.map(({ name, x, y, isBold }) =>
    [halo, {}].map((style) => text(x, y, name, "middle", { ...style, "font-weight": isBold ? "bold" : undefined })),
  );
}
