import type { Border, Relation } from "../../shared/plan/plan.js";

/** Whom a route was learned from, best first. A route keeps its kind from sibling to sibling. */
enum Learned {
  Own,
  Customer,
  Peer,
  Provider,
  Never,
}

const { Customer, Peer, Provider, Never } = Learned;

/** The kind that a neighbour's route has for us, by what the neighbour is and then by the kind that it has there. */
const KINDS_ACROSS: Record<Relation, Learned[]> = {
  customer: [Customer, Customer, Never, Never, Never],
  peer: [Peer, Peer, Never, Never, Never],
  provider: [Provider, Provider, Provider, Provider, Never],
  sibling: [Customer, Customer, Peer, Provider, Never],
  transit: [Provider, Provider, Provider, Provider, Never],
};
const RELATIONS = Object.keys(KINDS_ACROSS) as Relation[];
const KINDS = Uint8Array.from(Object.values(KINDS_ACROSS).flat());
const rowOf = (relation: Relation): number => (Never + 1) * RELATIONS.indexOf(relation);
const OPPOSITE = { provider: "customer", customer: "provider", peer: "peer", sibling: "sibling" } as const;

type Neighbours = readonly (readonly Pick<Border, "relation" | "neighbour">[])[];

/**
 * Finds every ISP's routes to one destination after another, each in time proportional to the links.
 *
 * An ISP prefers a customer's route to a peer's, a peer's to a provider's, and then the shortest; its own transit
 * counts as a provider's route of length 1. It offers a peer or a provider only its own and its customers' routes,
 * so that it never pays for their traffic.
 */
export class ValleyFreeRoutes {
  /** For each ISP, the links between ISPs on its way to the origin; infinite without a route. */
  readonly length: Float64Array;
  private readonly learned: Uint8Array;
  /** What lies beyond every transit link counts as one more ISP, which has all content and is everyone's provider. */
  private readonly beyond: number;
  // All ISPs' borders in a row: the ISP at the far end, and where in `KINDS` to look for its offers and for ours to it.
  private readonly firstBorder = [0];
  private readonly neighbour: Int32Array;
  private readonly theirRow: Uint8Array;
  private readonly ourRow: Uint8Array;

  constructor(borders: Neighbours) {
    this.beyond = borders.length;
    this.length = new Float64Array(borders.length + 1);
    this.learned = new Uint8Array(borders.length + 1);
    const buyers = borders.flatMap((own, neighbour) =>
      own.some(({ relation }) => relation === "transit") ? { relation: "customer" as const, neighbour } : [],
    );
    for (const own of [...borders, buyers]) this.firstBorder.push(this.firstBorder.at(-1)! + own.length);
    const all = [...borders.flat(), ...buyers];
    this.neighbour = Int32Array.from(all, (border) => (border.relation === "transit" ? this.beyond : border.neighbour));
    this.theirRow = Uint8Array.from(all, ({ relation }) => rowOf(relation));
    this.ourRow = Uint8Array.from(all, ({ relation }) =>
      rowOf(relation === "transit" ? "customer" : OPPOSITE[relation]),
    );
  }

  /** Settles the routes to content that these ISPs hold, as does whatever lies beyond a transit link. */
  towards(origins: readonly number[]): this {
    const { length, learned, firstBorder, neighbour, ourRow } = this;
    length.fill(Number.POSITIVE_INFINITY);
    learned.fill(Never);
    const byLength = [[...origins, this.beyond]];
    for (const isp of byLength[0]!) [learned[isp], length[isp]] = [Learned.Own, 0];
    // For each kind in turn, all who have a route offer it, the shortest first. So the first offer is the best.
    for (const kind of [Customer, Peer, Provider]) {
      for (let steps = 0; steps < byLength.length; steps++) {
        for (const isp of byLength[steps]!) {
          for (let border = firstBorder[isp]!; border < firstBorder[isp + 1]!; border++) {
            const other = neighbour[border]!;
            if (learned[other] !== Never || KINDS[ourRow[border]! + learned[isp]!] !== kind) continue;
            learned[other] = kind;
            length[other] = steps + 1;
            byLength[steps + 1] ??= [];
            byLength[steps + 1]!.push(other);
          }
        }
      }
    }
    return this;
  }

  /** The borders at which the ISP's best routes start. None for an ISP that has the origin itself. */
  exitsOf(isp: number): number[] {
    const { length, learned, firstBorder, neighbour, theirRow } = this;
    const exits: number[] = [];
    if (learned[isp] === Never) return exits;
    for (let border = firstBorder[isp]!; border < firstBorder[isp + 1]!; border++) {
      const other = neighbour[border]!;
      if (length[other]! + 1 === length[isp] && KINDS[theirRow[border]! + learned[other]!] === learned[isp])
        exits.push(border - firstBorder[isp]!);
    }
    return exits;
  }
}
