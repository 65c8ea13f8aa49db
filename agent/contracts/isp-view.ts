import type { PathTree } from "../../shared/maths/graph.js";
import type { Border, InnerLink, Settings } from "../../shared/plan/plan.js";

/** Drawn demand, in which all routers share one popularity. */
export interface DrawnDemand {
  /** By router. */
  requestsPerSecond: Float64Array;
  /** From the most popular down, each with its share of the requests. */
  top: { object: number; sizeBytes: number; probability: number }[];
}

/** What an ISP's operator knows before the run: its map, its caches and its demand. Routers are known by index. */
export interface IspView {
  readonly name: string;
  readonly seed: number;
  readonly catalog: Readonly<Settings["catalog"]>;
  /** How far apart the names of the catalogue's objects lie. Here, as in packets, an object is its first chunk's name. */
  readonly stride: number;
  readonly forwarding: Readonly<Settings["forwarding"]>;
  /** When the warm-up ends. */
  readonly warmupNs: number;
  /** The routers' names. */
  readonly routers: readonly string[];
  readonly links: readonly Readonly<InnerLink>[];
  /** The links that leave it. */
  readonly borders: readonly Readonly<
    Pick<Border, "router" | "relation" | "neighbourName" | "delayNs" | "bitsPerSecond">
  >[];
  readonly hasTrace: boolean;
  /** Whether `cache.preload` has filled its caches, at the start or in an event. */
  readonly wasPreloaded: boolean;
  /** Whether its demand had several groups when the scheme started, so that routers may differ in what they want. */
  readonly hasGroups: boolean;
  /** The most chunks of an object that a consumer asks for at once. */
  largestWindow(): number;
  /** The capacity of a router's store, in packets or in bytes. */
  capacityOf(router: number): number;
  /** Whether that capacity is in bytes. */
  countsBytes(router: number): boolean;
  /** Whether the link works, as far as routing knows. */
  isBorderUp(border: number): boolean;
  /** The routes to a router. Arc `2 * l` leaves the `from` end of link `l`, and `2 * l + 1` its `to` end. */
  routesTowards(router: number): Readonly<PathTree>;
  /** Objects with one destination have the same ordinary routes. */
  destinationOf(object: number): number;
  /** The ordinary routes. `exits` has the border at each root, and is empty if they end at the ISP's own producers. */
  routesTo(destination: number): Readonly<PathTree> & { exits: readonly number[] };
  /** Whether the ordinary route to an object ends at one of its own producers, or leaves towards a customer or a peer. */
  isFree(object: number): boolean;
  /** Its routers whose producers have the object. They do not cache it. */
  producersOf(object: number): readonly number[];
  /** The propagation delay along the route between two routers. */
  delayNs(from: number, to: number): number;
  /**
   * What its own consumers will ask for, flash crowds aside. Nothing for a trace, shot noise, several groups, a closed
   * loop, or no demand.
   */
  drawnDemand(mostObjects: number): DrawnDemand | undefined;
  /** Shows each request of its trace that falls within the run, in order of time. For use in `setUp`. */
  readTrace(visit: (router: number, object: number, sizeBytes: number, timeNs: number) => void): Promise<void>;
}
