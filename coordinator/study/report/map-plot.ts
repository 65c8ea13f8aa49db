import { formatBps } from "../../../shared/figures/quantities.js";
import { centred, type Spot } from "../../results/map/map-layout.js";
import type { MapLink, NetworkMap } from "../../results/map/network-map.js";
import { sumOf } from "../../results/statistics.js";
import { type LegendEntry, LINE_PX, legend, mark, segment, shortened, svg, text, widthPx } from "./canvas.js";
import { type Attributes, type Content, element } from "./markup.js";

const WIDTH = 1040;
const MOST_HEIGHT = 580;
const MARGIN = { x: 70, y: 48 };
const TRANSIT_PX = 34;
const WIDEST_LINK_PX = 9;
const MOST_NODES_NAMED = 24;
const MOST_ISPS_IN_LEGEND = 6;

const KINDS: Record<MapLink["kind"] | "transit", [label: string, style: Attributes]> = {
  internal: ["inside an ISP", { stroke: "#9aa5b1" }],
  provider: ["customer and provider", { stroke: "#39424e", "stroke-opacity": 0.75 }],
  sibling: ["siblings", { stroke: "#39424e", "stroke-dasharray": "2 3" }],
  peering: ["peering", { stroke: "#009e73", "stroke-dasharray": "9 4" }],
  transit: ["transit", { stroke: "#d55e00" }],
};
/** The series whose colours no link has. */
const NODE_SERIES = [0, 4, 3, 5, 6];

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
  const isps = [...new Set(nodes.map(({ isp }) => isp))];
  const seriesOf = (isp: string | undefined): number => NODE_SERIES[isps.indexOf(isp) % NODE_SERIES.length]!;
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
  const names = labels(nodes, spots, isps);
  return svg("Link loads", WIDTH, second.bottom + 8, lines, transits, dots, rings, names, first.body, second.body);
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
    height: 2 * half + MARGIN.y + 36,
  };
}

/** The names of a few routers, or of the ISPs. One that would cover an earlier one is left out. */
function labels(nodes: NetworkMap["nodes"], spots: readonly Spot[], isps: (string | undefined)[]): Content {
  let wanted = nodes.slice(0, MOST_NODES_NAMED).map(({ name, isp }, node) => ({
    name: isps.length === 1 && isp ? name.slice(isp.length + 1) : name,
    x: spots[node]!.x,
    y: spots[node]!.y + 17,
  }));
  if (nodes.length > MOST_NODES_NAMED && nodes[0]!.isp !== undefined) {
    wanted = (isps.length > 1 ? isps : []).map((isp) => {
      const own = spots.filter((_, node) => nodes[node]!.isp === isp);
      return { name: isp!, x: sumOf(own, ({ x }) => x) / own.length, y: Math.max(...own.map(({ y }) => y)) + 17 };
    });
  }
  const drawn: typeof wanted = [];
  for (const { name: whole, x, y } of wanted) {
    const name = shortened(whole, 30);
    const covers = (other: (typeof wanted)[number]): boolean =>
      Math.abs(other.y - y) < LINE_PX && Math.abs(other.x - x) < (widthPx(name) + widthPx(other.name)) / 2;
    if (!drawn.some(covers)) drawn.push({ name, x, y });
  }
  // Drawn twice, as not every program that places a figure knows `paint-order`.
  const halo = { stroke: "#ffffff", "stroke-width": 4, "stroke-linejoin": "round", "aria-hidden": "true" };
  return drawn.map(({ name, x, y }) => [text(x, y, name, "middle", halo), text(x, y, name, "middle")]);
}
