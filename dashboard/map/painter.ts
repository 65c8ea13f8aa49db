import { select } from "d3-selection";
import { zoom as createZoom, zoomIdentity } from "d3-zoom";
import type { RouterAddress } from "../../shared/live/view.js";
import { drawGround } from "./ground.js";
import type { Pen, Picture } from "./picture.js";
import { routerNear, type Scene, sceneOf } from "./scene.js";
import { drawTraffic, streamsOf } from "./traffic.js";

const MOST_ZOOM = 40;
const REACH_PX = 22;

export type Subject = Pick<Picture, "atlas" | "board" | "loads" | "selected" | "journey">;

/** Keeps the map's two canvases drawn, outside the page's own rendering. */
export class Painter {
  private readonly pens: [ground: Pen, traffic: Pen];
  private readonly zoomer = createZoom<HTMLElement, unknown>();
  private readonly colours = new Map<string, string>();
  private readonly stillness = matchMedia("(prefers-reduced-motion: reduce)");
  private readonly darkness = matchMedia("(prefers-color-scheme: dark)");
  private zoom = zoomIdentity;
  private scene: Scene | undefined;
  private drawn: { picture: Picture; streams: ReturnType<typeof streamsOf> } | undefined;
  private theme = "";
  private lastMs = 0;
  private seconds = 0;
  private journeySeconds = 0;

  constructor(
    private readonly box: HTMLElement,
    private subject: Subject,
  ) {
    this.pens = [...box.querySelectorAll("canvas")].map((canvas) => canvas.getContext("2d")) as [Pen, Pen];
    this.zoomer
      .scaleExtent([1, MOST_ZOOM])
      // Until the map is zoomed, a wheel or one finger scrolls the page.
      .filter(
        (event) =>
          !event.button && (this.zoom.k > 1 || event.ctrlKey || event.touches?.length > 1 || event.type === "dblclick"),
      )
      .on("zoom", ({ transform }) => {
        this.zoom = transform;
        this.drawn = undefined;
      });
    select(box).call(this.zoomer);
    new ResizeObserver(() => this.resize()).observe(box);
    requestAnimationFrame((nowMs) => this.repaint(nowMs));
  }

  show(subject: Subject): void {
    const before = this.subject;
    this.subject = subject;
    if (subject.journey !== before.journey) this.journeySeconds = 0;
    if (subject.atlas !== before.atlas) this.resize();
    if ((Object.keys(subject) as (keyof Subject)[]).some((key) => subject[key] !== before[key])) this.drawn = undefined;
  }

  /** Towards the selected router, if there is one. */
  zoomBy(factor: number): void {
    const { selected } = this.subject;
    const spot = selected && this.scene?.routers[selected.isp]?.[selected.router];
    this.zoomer.scaleBy(select(this.box), factor);
    if (spot) this.zoomer.translateTo(select(this.box), spot.x, spot.y);
  }

  routerAt({ clientX, clientY }: MouseEvent): RouterAddress | undefined {
    const { left, top } = this.box.getBoundingClientRect();
    const [x, y] = this.zoom.invert([clientX - left, clientY - top]);
    return this.scene && routerNear(this.scene, { x, y }, REACH_PX / this.zoom.k);
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.box;
    const density = Math.min(2, devicePixelRatio);
    for (const pen of this.pens) {
      Object.assign(pen.canvas, { width: width * density, height: height * density });
      pen.scale(density, density);
    }
    this.zoomer.translateExtent([
      [0, 0],
      [width, height],
    ]);
    this.scene = sceneOf(this.subject.atlas, width, height);
    this.drawn = undefined;
  }

  private repaint(nowMs: number): void {
    requestAnimationFrame((nextMs) => this.repaint(nextMs));
    const { subject, scene, zoom } = this;
    const [ground, traffic] = this.pens;
    const passed = this.stillness.matches ? 0 : (nowMs - this.lastMs) / 1000;
    this.lastMs = nowMs;
    const theme = `${document.documentElement.dataset.theme} ${this.darkness.matches}`;
    if (theme !== this.theme) {
      this.theme = theme;
      this.colours.clear();
      this.drawn = undefined;
    }
    const isRunning = subject.board.phase === "running";
    if (!scene || (this.drawn && (passed === 0 || !(isRunning || subject.journey)))) return;

    const { width, height } = ground.canvas;
    if (!this.drawn) {
      const picture = { ...subject, scene, zoom, colour: (css: string) => this.colour(css) };
      this.drawn = { picture, streams: streamsOf(picture, this.box.clientWidth, this.box.clientHeight) };
      ground.clearRect(0, 0, 2 * width, 2 * height);
      drawGround(ground, picture);
    }
    if (isRunning) this.seconds += passed;
    this.journeySeconds += passed;
    traffic.clearRect(0, 0, 2 * width, 2 * height);
    drawTraffic(traffic, this.drawn.picture, this.drawn.streams, this.seconds, this.journeySeconds);
  }

  private colour(css: string): string {
    if (!this.colours.has(css)) {
      this.box.style.color = css;
      this.colours.set(css, getComputedStyle(this.box).color);
    }
    return this.colours.get(css)!;
  }
}
