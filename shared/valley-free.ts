import type { Border, Relation } from "./plan.js";

/** Whom a route was learned from, best first. A route keeps its kind from sibling to sibling. */
enum Learned {
  Own,
  Customer,
  Peer,
  Provider,
  Never,
}

export interface Routes {
  /** For each ISP, the links between ISPs on its way to the origin; infinite without a route. */
  length: Float64Array;
  /** For each ISP, the borders at which its best routes start. None for an ISP that has the origin itself. */
  exits: number[][];
}

type Neighbours = readonly (readonly Pick<Border, "relation" | "neighbour">[])[];

/**
 * Every ISP's routes to content that the ISPs in `origins` hold, as does whatever lies beyond a transit link.
 *
 * An ISP prefers a customer's route to a peer's, a peer's to a provider's, and then the shortest; its own transit
 * counts as a provider's route of length 1. It offers a peer or a provider only its own and its customers' routes,
 * so that it never pays for their traffic.
 */
export function valleyFreeRoutes(borders: Neighbours, origins: readonly number[] = []): Routes {
  const learned = new Uint8Array(borders.length).fill(Learned.Never);
  const length = new Float64Array(borders.length).fill(Number.POSITIVE_INFINITY);
  for (const isp of origins) [learned[isp], length[isp]] = [Learned.Own, 0];

  /** The length of the route of this kind that a border offers, or infinity. */
  const offer = ({ relation, neighbour }: Neighbours[number][number], kind: Learned): number => {
    if (relation === "transit") return kind === Learned.Provider ? 1 : Number.POSITIVE_INFINITY;
    return kindAcross(relation, learned[neighbour]!) === kind ? length[neighbour]! + 1 : Number.POSITIVE_INFINITY;
  };

  for (const kind of [Learned.Customer, Learned.Peer, Learned.Provider]) {
    const byLength: number[][] = [];
    const consider = (isp: number, offered: number): void => {
      if (offered >= length[isp]! || learned[isp]! < kind) return;
      length[isp] = offered;
      byLength[offered] ??= [];
      byLength[offered].push(isp);
    };
    borders.forEach((own, isp) => {
      for (const border of own) consider(isp, offer(border, kind));
    });
    for (let steps = 1; steps < byLength.length; steps++) {
      for (const isp of byLength[steps] ?? []) {
        if (learned[isp] !== Learned.Never) continue;
        learned[isp] = kind;
        for (const { relation, neighbour } of borders[isp]!) {
          if (relation !== "transit" && kindAcross(OPPOSITE[relation], kind) === kind) consider(neighbour, steps + 1);
        }
      }
    }
  }

  const exits = borders.map((own, isp) => {
    if (length[isp] === Number.POSITIVE_INFINITY) return [];
    return [...own.keys()].filter((border) => offer(own[border]!, learned[isp]!) === length[isp]);
  });
  return { length, exits };
}

const OPPOSITE = { provider: "customer", customer: "provider", peer: "peer", sibling: "sibling" } as const;

/** The kind that a neighbour's route has for us, if the neighbour offers it at all. */
function kindAcross(neighbourIs: Exclude<Relation, "transit">, neighbours: Learned): Learned {
  if (neighbours === Learned.Never) return Learned.Never;
  if (neighbourIs === "provider") return Learned.Provider;
  if (neighbourIs === "sibling") return Math.max(neighbours, Learned.Customer);
  if (neighbours > Learned.Customer) return Learned.Never;
  return neighbourIs === "customer" ? Learned.Customer : Learned.Peer;
}
