// The map's lower layer, which is drawn once for each frame from the server: ISPs, links and routers.
import { areSharing, ispColour } from "../state/figures.js";
import { addCircle, LINK_COLOURS, loadOf, onScreen, type Pen, type Picture, routerRadiusPx } from "./picture.js";
import type { Spot } from "./scene.js";

const FONT = "system-ui, Helvetica, Arial, sans-serif";
/** Routers have their names beside them when each has this much room. */
const ROOM_FOR_NAMES_PX = 48;

export function drawGround(pen: Pen, picture: Picture): void {
  const { atlas, board } = picture;
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  for (const isp of atlas.isps.keys()) drawOutline(pen, picture, isp);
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
  const y = centre.y + (disc.y < scene.internet.y - 1 ? -1 : 1) * (radius + 13);
  write(pen, picture, name, { x: centre.x, y }, "600 14px", ispColour(isp), 2.3 * radius);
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
      : 1.5 + 13 * load ** 1.6;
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
  if ((zoom.k * scene.isps[isp]!.radius) / Math.sqrt(spots.length) < ROOM_FOR_NAMES_PX) return;
  for (const [router, { x, y }] of spots.entries()) {
    if (x < 0 || y < 0 || x > pen.canvas.width || y > pen.canvas.height) continue;
    write(pen, picture, atlas.isps[isp]!.routers[router]!.name, { x, y: y - radius - 8 }, "11px", "var(--quiet)");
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
  const { atlas, scene } = picture;
  if (!atlas.links.some(({ to }) => !to)) return;
  const centre = onScreen(picture, scene.internet);
  const { radius } = scene.internet;
  pen.beginPath();
  addCircle(pen, centre, radius);
  pen.fillStyle = picture.colour("var(--transit-wash)");
  pen.fill();
  pen.strokeStyle = picture.colour("var(--transit)");
  pen.lineWidth = 2;
  pen.stroke();
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  write(pen, picture, "Internet", centre, `600 ${radius < 34 ? 11 : 14}px`, "var(--transit-ink)");
}
