import { KeyError, within } from "../../shared/base/errors.js";
import type { Destinations } from "../../shared/plan/destinations.js";
import type { Border, IspPlan } from "../../shared/plan/plan.js";
import type { ProducerSpec } from "../../shared/scenario/schema.js";
import type { LinkEnd } from "./directory.js";
import { purposesOf, selectRouters } from "./select.js";
import { TableBuilder } from "./table-builder.js";
import { ValleyFreeRoutes } from "./valley-free.js";
import type { IspMap } from "./world.js";

const MOST_CLASSES = 4096;

/** One entry of an ISP's `producers`. */
export interface Producer {
  name: string | undefined;
  /** Where it is at the start. */
  places: LinkEnd[];
  objects: ProducerSpec["objects"];
}

export interface WorldRoutes {
  /** By ISP. */
  routes: IspPlan["routes"][];
  /** By ISP and destination: the links between ISPs to the origin, infinite without a route. */
  lengths: Float32Array[];
}

/** What routing may use. */
export interface Health {
  isRouterUp(end: { isp: number; router: number }): boolean;
  isBorderUp(border: Border): boolean;
}
const ALL_UP: Health = { isRouterUp: () => true, isBorderUp: () => true };

interface Circumstances {
  health?: Health;
  /** Where the producers are that have moved. */
  moved?: ReadonlyMap<Producer, LinkEnd[]>;
  onProgress?(fraction: number): void;
}

/** Finds every ISP's routes to every object, given each ISP's producers. */
export class RouteFinder {
  readonly destinations: Destinations;
  readonly producers: Producer[];
  /** The producers of each destination. */
  readonly holders: Producer[][];

  constructor(
    specs: readonly (readonly ProducerSpec[])[],
    maps: readonly IspMap[],
    private readonly borders: readonly Border[][],
    seed: number,
  ) {
    this.producers = specs.flatMap((own, isp) => {
      const purposes = purposesOf("producer", own);
      return own.map(({ name, at, objects }, place): Producer => {
        const map = maps[isp]!;
        const routers = within(["isps", map.name, "producers", place], () =>
          selectRouters(at, map, seed, purposes[place]!),
        );
        return { name, places: routers.map((router) => ({ isp, router })), objects };
      });
    });
    ({ destinations: this.destinations, holders: this.holders } = sortObjects(this.producers));
  }

  routes({ health = ALL_UP, moved, onProgress }: Circumstances = {}): WorldRoutes {
    const { borders, holders } = this;
    const places = borders.map((own) => [...own.keys()].filter((place) => health.isBorderUp(own[place]!)));
    const best = new ValleyFreeRoutes(places.map((own, isp) => own.map((place) => borders[isp]![place]!)));
    const tables = places.map((own) => new TableBuilder(holders.length, own));
    const lengths = borders.map(() => new Float32Array(holders.length));
    for (const [destination, producers] of holders.entries()) {
      const routersOf = new Map<number, number[]>();
      for (const place of producers.flatMap((producer) => moved?.get(producer) ?? producer.places)) {
        if (!health.isRouterUp(place)) continue;
        if (!routersOf.has(place.isp)) routersOf.set(place.isp, []);
        routersOf.get(place.isp)!.push(place.router);
      }
      best.towards([...routersOf.keys()]);
      for (let isp = 0; isp < tables.length; isp++) {
        lengths[isp]![destination] = best.length[isp]!;
        if (best.length[isp] === 0) tables[isp]!.setProducers(destination, routersOf.get(isp)!);
        else tables[isp]!.setExits(destination, best.exitsOf(isp));
      }
      onProgress?.((destination + 1) / holders.length);
    }
    return { routes: tables.map(({ table }) => table), lengths };
  }
}

function has({ objects }: Producer, start: number, remainder: number): boolean {
  if (objects === "all") return true;
  return "part" in objects
    ? remainder % objects.of === objects.part % objects.of
    : objects.from <= start && start <= objects.to;
}

function sortObjects(producers: Producer[]): { destinations: Destinations; holders: Producer[][] } {
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  const bounds = new Set([1]);
  let modulus = 1;
  for (const { objects } of producers) {
    if (objects === "all") continue;
    if ("part" in objects) modulus *= objects.of / divisor(modulus, objects.of);
    else bounds.add(objects.from).add(objects.to + 1);
    if (bounds.size * modulus > MOST_CLASSES) {
      throw new KeyError(
        ["isps"],
        `the producers' objects cut the catalogue into more than ${MOST_CLASSES} pieces. Use fewer ranges, or the same "of" for all parts.`,
      );
    }
  }

  const starts = [...bounds].sort((a, b) => a - b);
  const holders: Producer[][] = [];
  const known = new Map<string, number>();
  const table = starts.flatMap((start) =>
    Array.from({ length: modulus }, (_, remainder) => {
      const places = [...producers.keys()].filter((place) => has(producers[place]!, start, remainder));
      const key = places.join();
      if (!known.has(key)) known.set(key, holders.push(places.map((place) => producers[place]!)) - 1);
      return known.get(key)!;
    }),
  );
  return { destinations: { count: holders.length, starts, modulus, table }, holders };
}
