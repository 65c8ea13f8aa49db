import type { ZoomTransform } from "d3-zoom";
import { type Atlas, type AtlasLink, type Board, type Journey, LEVEL_ZERO, TOP_LEVEL } from "../../shared/live/page.js";
import type { RouterAddress } from "../../shared/live/view.js";
import type { Scene, Spot } from "./scene.js";

/** All that the map's two layers are drawn from. */
export interface Picture {
  atlas: Atlas;
  board: Board;
  loads: string;
  scene: Scene;
  zoom: ZoomTransform;
  selected: RouterAddress | undefined;
  journey: Journey | undefined;
  /** Turns a CSS colour, which may name one of the theme's, into one that a canvas takes. */
  colour(css: string): string;
}

export type Pen = CanvasRenderingContext2D;

export const LINK_COLOURS: Record<AtlasLink["kind"], string> = {
  internal: "var(--internal)",
  peering: "var(--peering)",
  provider: "var(--transit)",
  transit: "var(--transit)",
};

/** From 0 to 1. Way 0 leads to the link's `from` end. */
export function loadOf({ loads }: Picture, link: number, way: number): number {
  return (loads.charCodeAt(2 * link + way) - LEVEL_ZERO) / TOP_LEVEL;
}

export function onScreen({ zoom }: Picture, { x, y }: Spot): Spot {
  return { x: zoom.applyX(x), y: zoom.applyY(y) };
}

/** Routers, and the links and traffic between them, shrink as they get crowded. */
export function routerRadiusPx({ scene, zoom }: Picture, isp: number): number {
  const roomPx = (zoom.k * scene.isps[isp]!.radius) / Math.sqrt(scene.routers[isp]!.length);
  return Math.max(1.1, Math.min(5.5, roomPx / 4.5));
}

export function addCircle(path: CanvasPath, { x, y }: Spot, radius: number): void {
  path.moveTo(x + radius, y);
  path.arc(x, y, radius, 0, 2 * Math.PI);
}
