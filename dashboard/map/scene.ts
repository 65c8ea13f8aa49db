// Where everything lies on a map of a given size, in pixels before any zoom.
import type { Atlas } from "../../shared/live/page.js";
import type { RouterAddress } from "../../shared/live/view.js";
import { hasRealPlaces, placeRouters } from "./routers.js";

export interface Spot {
  x: number;
  y: number;
}

export interface Disc extends Spot {
  radius: number;
}

export interface Scene {
  isps: Disc[];
  /** The rest of the Internet. Where lines to one place would bury the map, each ISP has a small one beside it. */
  internets: Disc[];
  /** Whether it is one ISP's real map, which fills the whole room and has no outline. */
  isRealMap: boolean;
  routers: Spot[][];
  /** The `from` and `to` ends of each of the atlas's links. */
  links: [Spot, Spot][];
}

const MOST_ISPS_IN_RING = 8;
/** Above each ISP or below it, for its name. */
const LABEL_PX = 24;
const MARGIN_PX = 10;
const ZOOM_BUTTONS_PX = 36;
/** Routers keep this far within their ISP's outline. */
const FILL = 0.86;

export function sceneOf(atlas: Atlas, width: number, height: number): Scene {
  const count = atlas.isps.length;
  const isRealMap = count === 1 && hasRealPlaces(atlas.isps[0]!);
  const { isps, internet } = (count > 2 && count <= MOST_ISPS_IN_RING ? ring : grid)(count, width, height);
  const internets = isps.map((disc) => (count > MOST_ISPS_IN_RING ? beside(disc) : internet));
  const routers = isRealMap
    ? [spread(atlas.isps[0]!.routers, width, 2 * internet.y, height)]
    : atlas.isps.map((_, isp) => routersIn(atlas, isp, isps, internets[isp]!));
  const spotOf = ({ isp, router }: RouterAddress): Spot => routers[isp]![router]!;
  return {
    isps,
    internets: [...new Set(atlas.links.flatMap(({ from, to }) => (to ? [] : internets[from.isp]!)))],
    isRealMap,
    routers,
    links: atlas.links.map(({ from, to }) => [spotOf(from), to ? spotOf(to) : internets[from.isp]!]),
  };
}

/** In the corner above it, which its grid leaves empty. */
function beside({ x, y, radius }: Disc): Disc {
  return { x: x + radius, y: y - radius, radius: Math.max(3, radius / 6) };
}

/** As large as fits, and without distortion. */
function spread(places: readonly Spot[], width: number, top: number, bottom: number): Spot[] {
  const extent = (values: number[]): [middle: number, length: number] => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return [(low + high) / 2, Math.max(1e-6, high - low)];
  };
  const [[x, across], [y, down]] = [extent(places.map((place) => place.x)), extent(places.map((place) => place.y))];
  const scale = Math.min((width - 3 * LABEL_PX) / across, (bottom - top - 2 * LABEL_PX) / down);
  return places.map((place) => ({
    x: width / 2 + scale * (place.x - x),
    y: (top + bottom) / 2 + scale * (place.y - y),
  }));
}

const distance = (a: Spot, b: Spot): number => Math.hypot(a.x - b.x, a.y - b.y);

/** Around the Internet, as large as they can be with room for the links between them. */
function ring(count: number, width: number, height: number): { isps: Disc[]; internet: Disc } {
  const angles = Array.from({ length: count }, (_, isp) => (2 * Math.PI * (isp - 0.5)) / count - Math.PI / 2);
  const stretched = (values: number[]): number[] => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return values.map((value) => (2 * value - low - high) / (high - low));
  };
  // The last of each is the ring's centre.
  const [xs, ys] = [stretched([...angles.map(Math.cos), 0]), stretched([...angles.map(Math.sin), 0])];
  for (let radius = Math.min(width, height) / 3; ; radius *= 0.97) {
    const reachY = height / 2 - radius - LABEL_PX - MARGIN_PX / 2;
    const reachX = Math.min(width / 2 - radius - MARGIN_PX, 1.9 * reachY);
    const isps = xs.map((x, place) => ({ x: width / 2 + reachX * x, y: height / 2 + reachY * ys[place]!, radius }));
    const internet = { ...isps.pop()!, radius: Math.min(40, width / 13, height / 12) };
    const hasRoom = (disc: Disc, isp: number): boolean =>
      distance(disc, isps[(isp + 1) % count]!) > 2.4 * radius &&
      distance(disc, internet) > radius + 1.7 * internet.radius;
    if (radius < 10 || isps.every(hasRoom)) return { isps, internet };
  }
}

/** In rows that run to and fro, so that ISPs which are listed together lie together, and below the Internet if all share one. */
function grid(count: number, fullWidth: number, height: number): { isps: Disc[]; internet: Disc } {
  const width = fullWidth - (count > MOST_ISPS_IN_RING ? ZOOM_BUTTONS_PX : 0);
  const internet = { x: width / 2, y: 36, radius: 30 };
  const top = count > MOST_ISPS_IN_RING ? MARGIN_PX : 2 * internet.y;
  const radiusWith = (columns: number): number =>
    (count > MOST_ISPS_IN_RING ? 0.4 : 0.44) *
    Math.min(width / columns, (height - top) / Math.ceil(count / columns) - LABEL_PX);
  let columns = 1;
  for (let tried = 2; tried <= count; tried++) if (radiusWith(tried) > radiusWith(columns)) columns = tried;
  const rowPx = (height - top) / Math.ceil(count / columns);
  const isps = Array.from({ length: count }, (_, isp) => ({
    x: (width * Math.abs((isp % columns) + 0.5 - (Math.floor(isp / columns) % 2) * columns)) / columns,
    y: top + rowPx * (Math.floor(isp / columns) + 0.5) - LABEL_PX / 2,
    radius: Math.max(4, radiusWith(columns)),
  }));
  return { isps, internet };
}

function routersIn(atlas: Atlas, isp: number, discs: readonly Disc[], internet: Disc): Spot[] {
  const disc = discs[isp]!;
  const pulls = new Map<number, Spot>();
  for (const { kind, from, to } of atlas.links) {
    if (kind === "internal" || (from.isp !== isp && to?.isp !== isp)) continue;
    const [near, far] = from.isp === isp ? [from, to] : [to!, from];
    const target = far ? discs[far.isp]! : internet;
    const [pull, length] = [pulls.get(near.router) ?? { x: 0, y: 0 }, distance(disc, target)];
    pulls.set(near.router, { x: pull.x + (target.x - disc.x) / length, y: pull.y + (target.y - disc.y) / length });
  }
  const reach = disc.radius * (atlas.isps[isp]!.isPrivate ? 1 : FILL);
  return placeRouters(atlas, isp, pulls).map(({ x, y }) => ({ x: disc.x + reach * x, y: disc.y + reach * y }));
}

/** The router that is nearest to the spot, if any is within reach. */
export function routerNear({ routers }: Scene, spot: Spot, reach: number): RouterAddress | undefined {
  let nearest: RouterAddress | undefined;
  let least = reach;
  for (const [isp, own] of routers.entries()) {
    for (const [router, place] of own.entries()) {
      if (distance(place, spot) < least) [nearest, least] = [{ isp, router }, distance(place, spot)];
    }
  }
  return nearest;
}
