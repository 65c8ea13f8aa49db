import { type Random, sample } from "../../../../shared/maths/random.js";
import { distanceKm, fibreDelayNs, type Place } from "../model/delay.js";
import { pairKey } from "../model/graph.js";
import type { Topology, TopologyLink, TopologyRouter } from "../model/topology.js";
import { type City, drawCity, scatterCities, spanCities } from "./cities.js";

const LINKS_PER_ROUTER = 1.5;
const BACKBONE_SHARE = 0.25;
/** Of the links beyond a tree, the share that goes between cities before access routers get second uplinks. */
const TRUNK_SHARE = 0.4;
const MOST_EXTRA_TRUNKS_PER_CITY = 4;
/** The share of those trunks that joins two large cities, however far apart, and not two neighbours. */
const EXPRESS_SHARE = 0.25;
const MOST_EXTRA_UPLINKS = 4;
/** Routers lie within about 30 km of their city's centre. */
const CITY_WIDTH_DEGREES = 0.5;

interface IspSize {
  routers: number;
  links?: number;
  cities?: number;
}

/** A connected, ISP-like map of exactly that size. The first routers are backbone routers, one in each city. */
export function generateIsp(size: IspSize, random: Random): Topology {
  const pairs = (size.routers * (size.routers - 1)) / 2;
  const links = size.links ?? Math.min(pairs, Math.round(size.routers * LINKS_PER_ROUTER));
  const cities = size.cities ?? Math.min(size.routers, Math.round(2 * Math.sqrt(size.routers)));
  const map = new GrowingMap(scatterCities(cities, random), links, random);
  map.growTree(size.routers);
  map.addTrunks();
  map.addUplinks();
  if (links > pairs / 2) map.fillFromUnlinkedPairs();
  else map.fillAtRandom();
  return { routers: map.routers, links: map.links };
}

/** Each step adds links of one kind, and none adds any once the map has all that were asked for. */
class GrowingMap {
  readonly routers: (TopologyRouter & Place)[] = [];
  readonly links: TopologyLink[] = [];
  private readonly linked = new Set<number>();
  private readonly cityOf: number[] = [];
  private readonly backbones: number[][];

  constructor(
    private readonly cities: readonly City[],
    private readonly linksWanted: number,
    private readonly random: Random,
  ) {
    this.backbones = cities.map(() => []);
  }

  /** Connects everything with the fewest links: trunks between the cities, and an uplink for each other router. */
  growTree(routers: number): void {
    for (const city of this.cities.keys()) this.addRouter(city, "bb");
    for (const { from, to } of spanCities(this.cities)) this.link(from, to);
    while (this.routers.length < routers) {
      const city = drawCity(this.cities.length, this.random);
      const uplink = this.pick(this.backbones[city]!);
      this.link(uplink, this.addRouter(city, this.routers.length < routers * BACKBONE_SHARE ? "bb" : "gw"));
    }
  }

  addTrunks(): void {
    const count = this.cities.length;
    if (count === 1) return;
    const trunks = Math.min(Math.ceil(this.missing * TRUNK_SHARE), count * MOST_EXTRA_TRUNKS_PER_CITY);
    const goal = this.links.length + trunks;
    // Few cities have few pairs, so the draws are bounded.
    for (let draws = 10 * trunks; draws > 0 && this.links.length < goal; draws--) {
      const express = this.random() < EXPRESS_SHARE;
      const from = express ? drawCity(count, this.random) : Math.floor(this.random() * count);
      const to = express ? drawCity(count, this.random) : this.pick(this.cities[from]!.neighbours);
      this.link(this.pick(this.backbones[from]!), this.pick(this.backbones[to]!));
    }
  }

  /** Homes routers to further backbone routers: of their own city, or where that fails of a neighbouring one. */
  addUplinks(): void {
    const order = sample([...this.routers.keys()], this.routers.length, this.random);
    for (let round = 0; round < MOST_EXTRA_UPLINKS; round++) {
      for (const router of order) {
        if (this.missing === 0) return;
        const city = this.cityOf[router]!;
        if (this.link(this.pick(this.backbones[city]!), router) || this.cities.length === 1) continue;
        this.link(this.pick(this.backbones[this.pick(this.cities[city]!.neighbours)]!), router);
      }
    }
  }

  /** For maps that link at most half of the pairs, where at least every other draw succeeds. */
  fillAtRandom(): void {
    const draw = (): number => Math.floor(this.random() * this.routers.length);
    while (this.missing > 0) this.link(draw(), draw());
  }

  /** Selection sampling: one pass over the pairs, however dense the map. */
  fillFromUnlinkedPairs(): void {
    let unlinked = (this.routers.length * (this.routers.length - 1)) / 2 - this.links.length;
    for (let to = 1; to < this.routers.length; to++) {
      for (let from = 0; from < to; from++) {
        if (!this.linked.has(pairKey(from, to)) && this.random() * unlinked-- < this.missing) this.link(from, to);
      }
    }
  }

  private get missing(): number {
    return this.linksWanted - this.links.length;
  }

  private pick(items: readonly number[]): number {
    return items[Math.floor(this.random() * items.length)]!;
  }

  private addRouter(city: number, role: "bb" | "gw"): number {
    const router = this.routers.length;
    const centre = this.cities[city]!;
    const latitude = centre.latitude + (this.random() - 0.5) * CITY_WIDTH_DEGREES;
    const longitude = centre.longitude + (this.random() - 0.5) * CITY_WIDTH_DEGREES;
    this.routers.push({ name: `r${router + 1}`, city: centre.name, role, latitude, longitude });
    this.cityOf.push(city);
    if (role === "bb") this.backbones[city]!.push(router);
    return router;
  }

  /** Whether that made a new link. */
  private link(from: number, to: number): boolean {
    const key = pairKey(from, to);
    if (from === to || this.linked.has(key)) return false;
    this.linked.add(key);
    this.links.push({ from, to, delayNs: fibreDelayNs(distanceKm(this.routers[from]!, this.routers[to]!)) });
    return true;
  }
}
