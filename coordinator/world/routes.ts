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
  destinations: Destinations;
  /** By ISP. */
  routes: IspPlan["routes"][];
  /** By ISP and destination: the links between ISPs to the origin, infinite without a route. */
  lengths: number[][];
}

/** Every ISP's routes to every object, given each ISP's producers. */
export function planRoutes(
  specs: readonly (readonly ProducerSpec[])[],
  maps: readonly IspMap[],
  borders: readonly Border[][],
  seed: number,
): WorldRoutes {
  const producers = specs.flatMap((own, isp) =>
    own.map(({ at, objects }, place): Producer => {
      const map = maps[isp]!;
      const routers = within(["isps", map.name, "producers", place], () =>
        selectRouters(at, map, seed, `producer ${place}`),
      );
      return { isp, routers, objects };
    }),
  );
  const { destinations, holders } = sortObjects(producers);
  const world: WorldRoutes = { destinations, routes: maps.map(() => []), lengths: maps.map(() => []) };
  for (const those of holders) {
    const origins = those.map(({ isp }) => isp);
    const { exits, length } = valleyFreeRoutes(borders, origins);
    world.routes.forEach((routes, isp) => {
      const own = length[isp] === 0 ? those.flatMap((producer) => (producer.isp === isp ? producer.routers : [])) : [];
      routes.push({ producers: own.sort((a, b) => a - b), exits: exits[isp]! });
      world.lengths[isp]!.push(length[isp]!);
    });
  }
  return world;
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
