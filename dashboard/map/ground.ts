// The map's lower layer, which is drawn once for each frame from the server: ISPs, links and routers.

import { areSharing, ispColour } from "../state/figures.js";
import { addCircle, LINK_COLOURS, loadOf, onScreen, type Pen, type Picture, routerRadiusPx } from "./picture.js";
import { hasRealPlaces } from "./routers.js";
import type { Spot } from "./scene.js";

const FONT = "system-ui, Helvetica, Arial, sans-serif";
/** Routers have their names beside them when each has this much room. On a real map they need less. */
const ROOM_FOR_NAMES_PX = 48;
const MOST_NAMES = 150;
/** A smaller Internet goes without its name. */
const NAMED_INTERNET_PX = 20;

export function drawGround(pen: Pen, picture: Picture): void {
  const { atlas, board } = picture;
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  if (!picture.scene.isRealMap) for (const isp of atlas.isps.keys()) drawOutline(pen, picture, isp);
  drawLinks(pen, picture);
  for (const isp of atlas.isps.keys()) drawRouters(pen, picture, isp);
  for (const link of board.downLinks) drawCut(pen, picture, link);
}

function write(
  pen: Pen,
  picture: Picture,
  text: string,
  { x, y }: Spot,
  font: string,
  colour: string,
  mostPx?: number,
): void {
  pen.font = `${font} ${FONT}`;
  pen.fillStyle = picture.colour(colour);
  pen.fillText(text, x, y, mostPx);
}

function drawOutline(pen: Pen, picture: Picture, isp: number): void {
  const { atlas, scene, zoom } = picture;
  const { name, isPrivate } = atlas.isps[isp]!;
  const disc = scene.isps[isp]!;
  const [centre, radius] = [onScreen(picture, disc), zoom.k * disc.radius];
  pen.fillStyle = pen.strokeStyle = picture.colour(ispColour(isp));
  pen.beginPath();
  addCircle(pen, centre, radius);
  pen.globalAlpha = isPrivate ? 0.35 : 0.09;
  pen.fill();
  pen.globalAlpha = isPrivate ? 1 : 0.45;
  pen.lineWidth = isPrivate ? 3 : 1.5;
  pen.stroke();
  pen.globalAlpha = 1;
  const y = centre.y + (scene.internets.length === 1 && disc.y < scene.internets[0]!.y - 1 ? -1 : 1) * (radius + 13);
  write(pen, picture, name, { x: centre.x, y }, `600 ${radius < 40 ? 11 : 14}px`, ispColour(isp), 2.3 * radius);
  if (isPrivate) write(pen, picture, "private", centre, "600 13px", "var(--ink)", 1.8 * radius);
}

/** Links that look alike are one path, so thousands take a few dozen strokes. */
function drawLinks(pen: Pen, picture: Picture): void {
  const { atlas, board, scene } = picture;
  const down = new Set(board.downLinks);
  const strokes = new Map<
    string,
    { path: Path2D; colour: string; widthPx: number; isDashed: boolean; alpha: number }
  >();
  for (const [link, { kind, from, to }] of atlas.links.entries()) {
    const load = Math.max(loadOf(picture, link, 0), loadOf(picture, link, 1));
    const isInner = kind === "internal";
    const isDashed = down.has(link) || (kind === "peering" && load === 0 && !areSharing(board, from.isp, to!.isp));
    const widthPx = isInner
      ? Math.max(0.5, Math.round(routerRadiusPx(picture, from.isp) * (0.4 + 2 * load)) / 2)
      : (1.5 + 13 * load ** 1.6) * Math.min(1, (picture.zoom.k * scene.isps[0]!.radius) / 70);
    const key = `${kind} ${widthPx} ${isDashed}`;
    if (!strokes.has(key)) {
      strokes.set(key, {
        path: new Path2D(),
        colour: LINK_COLOURS[kind],
        widthPx,
        isDashed,
        alpha: isDashed ? 0.75 : 0.38,
      });
    }
    const { path } = strokes.get(key)!;
    const [a, b] = scene.links[link]!.map((end) => onScreen(picture, end)) as [Spot, Spot];
    path.moveTo(a.x, a.y);
    path.lineTo(b.x, b.y);
  }
  for (const { path, colour, widthPx, isDashed, alpha } of strokes.values()) {
    pen.strokeStyle = picture.colour(colour);
    pen.lineWidth = widthPx;
    pen.globalAlpha = alpha;
    pen.setLineDash(isDashed ? [5, 6] : []);
    pen.stroke(path);
  }
  pen.globalAlpha = 1;
  pen.setLineDash([]);
}

function drawRouters(pen: Pen, picture: Picture, isp: number): void {
  const { atlas, scene, zoom } = picture;
  const spots = scene.routers[isp]!.map((spot) => onScreen(picture, spot));
  const radius = routerRadiusPx(picture, isp);
  pen.beginPath();
  for (const spot of spots) addCircle(pen, spot, radius);
  pen.fillStyle = picture.colour(ispColour(isp));
  pen.fill();
  const roomPx = (zoom.k * scene.isps[isp]!.radius) / Math.sqrt(spots.length);
  if (
    roomPx >= ROOM_FOR_NAMES_PX ||
    scene.isRealMap ||
    (hasRealPlaces(atlas.isps[isp]!) && roomPx >= ROOM_FOR_NAMES_PX / 3)
  )
    drawNames(pen, picture, isp, spots, radius);
}

/** Those with the most links first, and each above or below its router if it covers no other name there. */
function drawNames(pen: Pen, picture: Picture, isp: number, spots: readonly Spot[], radiusPx: number): void {
  const { atlas } = picture;
  const degrees = spots.map(() => 0);
  for (const { from, to } of atlas.links) for (const end of [from, to]) if (end?.isp === isp) degrees[end.router]!++;
  const taken: (Spot & { halfPx: number })[] = [];
  pen.font = `11px ${FONT}`;
  for (const router of [...spots.keys()].sort((a, b) => degrees[b]! - degrees[a]!)) {
    const { x, y } = spots[router]!;
    if (x < 0 || y < 0 || x > pen.canvas.width || y > pen.canvas.height) continue;
    const { name } = atlas.isps[isp]!.routers[router]!;
    const halfPx = pen.measureText(name).width / 2 + 2;
    const place = [y - radiusPx - 8, y + radiusPx + 8]
      .map((at) => ({ x, y: at, halfPx }))
      .find((tried) =>
        taken.every((other) => Math.abs(other.x - x) > other.halfPx + halfPx || Math.abs(other.y - tried.y) > 12),
      );
    if (!place) continue;
    write(pen, picture, name, place, "11px", "var(--ink)");
    if (taken.push(place) === MOST_NAMES) return;
  }
}

function drawCut(pen: Pen, picture: Picture, link: number): void {
  const [a, b] = picture.scene.links[link]!;
  const middle = onScreen(picture, { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
  pen.beginPath();
  addCircle(pen, middle, 9);
  pen.fillStyle = picture.colour("var(--bad)");
  pen.fill();
  write(pen, picture, "×", middle, "700 15px", "var(--panel)");
}

/** It belongs to the upper layer, where it hides the start of the traffic that it sends. */
export function drawInternet(pen: Pen, picture: Picture): void {
  for (const internet of picture.scene.internets) {
    const [centre, { radius }] = [onScreen(picture, internet), internet];
    pen.beginPath();
    addCircle(pen, centre, radius);
    pen.fillStyle = picture.colour("var(--transit-wash)");
    pen.fill();
    pen.strokeStyle = picture.colour("var(--transit)");
    pen.lineWidth = 2;
    pen.stroke();
    if (radius < NAMED_INTERNET_PX && picture.scene.internets.length > 1) continue;
    pen.textAlign = "center";
    pen.textBaseline = "middle";
    write(pen, picture, "Internet", centre, `600 ${radius < 34 ? 11 : 14}px`, "var(--transit-ink)");
  }
}
