import { KeyError, within } from "../../shared/base/errors.js";
import { type SortKey, sortedBy } from "../../shared/base/order.js";
import type { Border, Medium, Price, Relation } from "../../shared/plan/plan.js";
import type { LinkSpec, PriceSpec, TransitSpec } from "../../shared/scenario/schema.js";
import type { Directory, LinkEnd } from "./directory.js";
import { purposesOf, selectRouters } from "./select.js";
import type { IspMap } from "./world.js";

/** What the second end of a link is to the first, and the first to the second. */
const RELATIONS = {
  customer: ["provider", "customer"],
  peers: ["peer", "peer"],
  siblings: ["sibling", "sibling"],
} as const satisfies Record<string, [Relation, Relation]>;
export type LinkKind = keyof typeof RELATIONS;

function mediumOf({ delay, bandwidth, queue, loss }: LinkSpec | TransitSpec): Medium {
  if (queue && bandwidth === undefined)
    throw new KeyError(["queue"], "needs a bandwidth, as no packet waits on a link without one. Add bandwidth.");
  return { delayNs: delay, bitsPerSecond: bandwidth, queue, loss };
}

function priceOf(spec: PriceSpec | undefined): Price | undefined {
  return spec && "perMbps" in spec ? { perMbps: spec.perMbps, intervalNs: spec.interval } : spec;
}

/** Collects the links that leave each ISP, and numbers their ports. */
export class BorderBuilder {
  readonly borders: Border[][];
  ports = 0;
  private readonly maps: readonly IspMap[];

  constructor(
    private readonly directory: Directory,
    private readonly seed: number,
  ) {
    this.maps = directory.maps;
    this.borders = this.maps.map(() => []);
  }

  /** For `customer`, the first end is the customer's. */
  connect(
    kind: LinkKind,
    ends: [LinkEnd, LinkEnd],
    { delayNs, bitsPerSecond, queue, loss }: Medium,
    price?: Price,
  ): void {
    ends.forEach(({ isp, router }, side) => {
      const [relation, neighbour] = [RELATIONS[kind][side]!, ends[1 - side]!.isp];
      const port = this.ports++;
      const link = {
        delayNs,
        bitsPerSecond,
        queue,
        loss,
        milliHopsBeyond: 0,
        price: side === 0 || kind === "peers" ? price : undefined,
      };
      this.borders[isp]!.push({
        router,
        relation,
        port,
        neighbour,
        neighbourName: this.maps[neighbour]!.name,
        ...link,
      });
    });
  }

  addTransit(isp: number, specs: readonly TransitSpec[]): void {
    const purposes = purposesOf("transit", specs);
    specs.forEach((spec, place) => {
      within([place], () => {
        const link = {
          relation: "transit",
          neighbour: -1,
          neighbourName: "",
          price: priceOf(spec.price),
          milliHopsBeyond: Math.round(1000 * spec.hops),
        } as const;
        for (const router of selectRouters(spec.at, this.maps[isp]!, this.seed, purposes[place]!)) {
          this.borders[isp]!.push({ router, port: this.ports, ...link, ...mediumOf(spec) });
          this.ports += 2;
        }
      });
    });
  }

  addLink(spec: LinkSpec): void {
    const both = (key: string, names: string[]): [LinkEnd, LinkEnd] => [
      this.directory.findEnd(names[0]!, [key, 0]),
      this.directory.findEnd(names[1]!, [key, 1]),
    ];
    const [kind, ends]: [LinkKind, [LinkEnd, LinkEnd]] =
      "peers" in spec
        ? ["peers", both("peers", spec.peers)]
        : "siblings" in spec
          ? ["siblings", both("siblings", spec.siblings)]
          : [
              "customer",
              [
                this.directory.findEnd(spec.customer, ["customer"]),
                this.directory.findEnd(spec.provider, ["provider"]),
              ],
            ];
    const [first, second] = ends.map(({ isp }) => this.maps[isp]!.name);
    if (first === second) throw new KeyError([], `both ends are in ${first}. Put such a link in that ISP's topology.`);
    const secretive = ends.map(({ isp }) => this.maps[isp]!).find((map) => map.isPrivate);
    if (secretive && spec.delay === 0) {
      throw new KeyError(
        ["delay"],
        `must be above 0: ${secretive.name} is private, so it runs in a process of its own, and links between processes need a delay.`,
      );
    }
    const earlier = this.borders[ends[0].isp]!.find(({ neighbour }) => neighbour === ends[1].isp);
    if (earlier && earlier.relation !== RELATIONS[kind][0]) {
      throw new KeyError(
        [],
        `${second} is already a ${earlier.relation} of ${first}. Two ISPs have one relationship. Make all their links of one kind.`,
      );
    }
    this.connect(kind, ends, mediumOf(spec), priceOf("price" in spec ? spec.price : undefined));
  }

  /** Links between the same two routers have the same order at both ends, so the customer's price counts at either. */
  finish(): Border[][] {
    const atPort = new Map(this.borders.flat().map((border) => [border.port, border]));
    const keyOf = (border: Border): SortKey => {
      const { delayNs, bitsPerSecond = Number.POSITIVE_INFINITY, loss = 0, queue, milliHopsBeyond } = border;
      const far = atPort.get(border.port ^ 1);
      const rest = JSON.stringify([queue, border.price ?? far?.price]);
      return [delayNs, far?.router ?? 0, -bitsPerSecond, loss, milliHopsBeyond, rest];
    };
    return this.borders.map((own) => inBorderOrder(sortedBy(own, keyOf)));
  }
}

/**
 * An ISP's borders by router, which is the order that breaks ties between exits. At one router the ISP's own transit
 * comes first, then its neighbours by name. Several links to one of those keep their order, the shortest first.
 */
export function inBorderOrder(borders: readonly Border[]): Border[] {
  return sortedBy(borders, ({ router, neighbourName }) => [router, neighbourName]);
}
