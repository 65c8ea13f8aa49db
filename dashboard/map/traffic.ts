// The map's upper layer, which is drawn at every repaint: the moving Data, and the request that is being followed.
import type { Journey } from "../../shared/live/page.js";
import { ispColour } from "../state/figures.js";
import { drawInternet } from "./ground.js";
import { addCircle, LINK_COLOURS, loadOf, onScreen, type Pen, type Picture, routerRadiusPx } from "./picture.js";
import type { Spot } from "./scene.js";

/** A repaint costs the same on any map: beyond this many dots, the quieter links go without. */
const MOST_DOTS = 1200;
const DOT_PX_PER_SECOND = 55;
/** Dots have places this far apart, and a link's load decides which of them are taken. */
const SPACING_PX = 9;
const HOP_SECONDS = 0.6;
const GOLDEN_RATIO = 0.618_033_988_75;

interface Stream {
  start: Spot;
  end: Spot;
  lengthPx: number;
  /** The part of the places that hold a dot. */
  density: number;
  radiusPx: number;
  /** Keeps links with one load from moving in step. */
  seed: number;
}

/** The streams of dots, by their colour. */
export function streamsOf(picture: Picture, widthPx: number, heightPx: number): Map<string, Stream[]> {
  const { atlas, scene, board } = picture;
  const isOut = (a: number, b: number, most: number): boolean => Math.max(a, b) < 0 || Math.min(a, b) > most;
  const all = atlas.links.flatMap(({ kind, from }, link) =>
    [0, 1].flatMap((way) => {
      const load = loadOf(picture, link, way);
      if (load === 0 || board.downLinks.includes(link)) return [];
      const [end, start] = [way, 1 - way].map((side) => onScreen(picture, scene.links[link]![side]!)) as [Spot, Spot];
      if (isOut(start.x, end.x, widthPx) || isOut(start.y, end.y, heightPx)) return [];
      const isInner = kind === "internal";
      return {
        start,
        end,
        lengthPx: Math.hypot(end.x - start.x, end.y - start.y),
        density: isInner ? 0.45 * load : load ** 1.3,
        radiusPx: isInner ? Math.max(0.9, 0.36 * routerRadiusPx(picture, from.isp)) : 2.7,
        seed: 37 * link + 11 * way,
        colour: isInner ? ispColour(from.isp) : LINK_COLOURS[kind],
        rank: load + (isInner ? 0 : 1),
      };
    }),
  );
  const streams = new Map<string, Stream[]>();
  let dots = 0;
  for (const stream of all.sort((a, b) => b.rank - a.rank)) {
    if (dots > MOST_DOTS) break;
    dots += 1 + (stream.density * Math.min(stream.lengthPx, widthPx)) / SPACING_PX;
    if (!streams.has(stream.colour)) streams.set(stream.colour, []);
    streams.get(stream.colour)!.push(stream);
  }
  return streams;
}

const between = (a: Spot, b: Spot, part: number): Spot => ({
  x: a.x + (b.x - a.x) * part,
  y: a.y + (b.y - a.y) * part,
});

export function drawTraffic(
  pen: Pen,
  picture: Picture,
  streams: Map<string, Stream[]>,
  seconds: number,
  journeySeconds: number,
): void {
  const { scene, selected, journey } = picture;
  const travelled = (seconds * DOT_PX_PER_SECOND) / SPACING_PX;
  pen.globalAlpha = journey ? 0.25 : 1;
  for (const [colour, own] of streams) {
    pen.beginPath();
    for (const { start, end, lengthPx, density, radiusPx, seed } of own) {
      // A dot's number stays with it along the link, so a change of load adds or takes dots and moves none.
      for (let dot = Math.floor(travelled); (travelled - dot) * SPACING_PX < lengthPx; dot--) {
        const chance = (dot + seed) * GOLDEN_RATIO;
        if (chance - Math.floor(chance) < density)
          addCircle(pen, between(start, end, ((travelled - dot) * SPACING_PX) / lengthPx), radiusPx);
      }
    }
    pen.fillStyle = picture.colour(colour);
    pen.fill();
  }
  pen.globalAlpha = 1;
  if (journey) drawJourney(pen, picture, journey, journeySeconds);
  drawInternet(pen, picture);
  if (!selected) return;
  pen.beginPath();
  addCircle(pen, onScreen(picture, scene.routers[selected.isp]![selected.router]!), 10);
  pen.strokeStyle = picture.colour("var(--ink)");
  pen.lineWidth = 2;
  pen.stroke();
}

/** Its whole path, and the packet going along that over and over: hollow as an Interest, full as Data. */
function drawJourney(pen: Pen, picture: Picture, { steps }: Journey, seconds: number): void {
  const { scene } = picture;
  const stops: { spot: Spot; isAnswer: boolean }[] = [];
  for (const { at, link, isAnswer } of steps) {
    const spot = scene.routers[at.isp]![at.router]!;
    // The far end of a link goes unseen if it is the Internet, or a private ISP.
    const before = link === undefined ? undefined : scene.links[link]!.find((end) => end !== spot);
    if (before && before !== stops.at(-1)?.spot) stops.push({ spot: before, isAnswer: false });
    stops.push({ spot, isAnswer });
  }
  const spots = stops.map(({ spot }) => onScreen(picture, spot));
  pen.beginPath();
  for (const { x, y } of spots) pen.lineTo(x, y);
  pen.strokeStyle = picture.colour("var(--ink)");
  pen.lineWidth = 2.5;
  pen.lineJoin = "round";
  pen.stroke();

  const hops = Math.min(spots.length - 1, (seconds / HOP_SECONDS) % (spots.length + 1));
  const next = Math.ceil(hops);
  pen.beginPath();
  addCircle(pen, between(spots[Math.floor(hops)]!, spots[next]!, hops % 1), 7);
  pen.fillStyle = picture.colour(stops[next]!.isAnswer ? "var(--ink)" : "var(--panel)");
  pen.fill();
  pen.stroke();
}
