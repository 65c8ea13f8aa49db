import type { Destinations } from "../../shared/destinations.js";
import { KeyError, within } from "../../shared/errors.js";
import type { Border, IspPlan } from "../../shared/plan.js";
import type { ProducerSpec } from "../../shared/scenario/schema.js";
import { valleyFreeRoutes } from "../../shared/valley-free.js";
import { selectRouters } from "./select.js";
import type { IspMap } from "./world.js";

const MOST_CLASSES = 4096;

interface Producer {
  isp: number;
  routers: number[];
  objects: ProducerSpec["objects"];
}

export interface WorldRoutes {
  /** By ISP. */
  routes: IspPlan["routes"][];
  /** By ISP and destination: the links between ISPs to the origin, infinite without a route. */
  lengths: number[][];
}

/** What routing may use. */
export interface Health {
  isRouterUp(end: { isp: number; router: number }): boolean;
  isBorderUp(border: Border): boolean;
}
const ALL_UP: Health = { isRouterUp: () => true, isBorderUp: () => true };

/** Finds every ISP's routes to every object, given each ISP's producers. */
export class RoutePlanner {
  readonly destinations: Destinations;
  /** The producers of each destination. */
  private readonly holders: Producer[][];

  constructor(
    specs: readonly (readonly ProducerSpec[])[],
    maps: readonly IspMap[],
    private readonly borders: readonly Border[][],
    seed: number,
  ) {
    const producers = specs.flatMap((own, isp) =>
      own.map(({ at, objects }, place): Producer => {
        const map = maps[isp]!;
        const routers = within(["isps", map.name, "producers", place], () =>
          selectRouters(at, map, seed, `producer ${place}`),
        );
        return { isp, routers, objects };
      }),
    );
    ({ destinations: this.destinations, holders: this.holders } = sortObjects(producers));
  }

  routes(health: Health = ALL_UP): WorldRoutes {
    const { borders } = this;
    const places = borders.map((own) => [...own.keys()].filter((place) => health.isBorderUp(own[place]!)));
    const working = places.map((own, isp) => own.map((place) => borders[isp]![place]!));
    const world: WorldRoutes = { routes: borders.map(() => []), lengths: borders.map(() => []) };
    for (const holders of this.holders) {
      const ends = holders
        .flatMap(({ isp, routers }) => routers.map((router) => ({ isp, router })))
        .filter((end) => health.isRouterUp(end));
      const { exits, length } = valleyFreeRoutes(
        working,
        ends.map(({ isp }) => isp),
      );
      world.routes.forEach((routes, isp) => {
        const producers = length[isp] === 0 ? ends.flatMap((end) => (end.isp === isp ? end.router : [])) : [];
        routes.push({
          producers: producers.sort((a, b) => a - b),
          exits: exits[isp]!.map((exit) => places[isp]![exit]!),
        });
        world.lengths[isp]!.push(length[isp]!);
      });
    }
    return world;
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
      throw new KeyError(["isps"], `the producers cut the catalogue into more than ${MOST_CLASSES} pieces. Use fewer.`);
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
