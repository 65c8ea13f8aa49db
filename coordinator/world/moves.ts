import { KeyError, suggest } from "../../shared/base/errors.js";
import type { Vacancy } from "../../shared/plan/changes.js";
import type { Directory, LinkEnd } from "./directory.js";
import type { Producer, RouteFinder } from "./routes.js";

const isAt = (a: LinkEnd, b: LinkEnd): boolean => a.isp === b.isp && a.router === b.router;

/** Where the producers are at present. */
export class Moves {
  /** Only those that have moved. */
  readonly moved = new Map<Producer, LinkEnd[]>();
  /** By ISP and router: the producers that have left it. */
  private readonly left = new Map<number, Map<number, Set<Producer>>>();

  constructor(
    private readonly finder: RouteFinder,
    private readonly directory: Directory,
  ) {}

  /** `what` is a producer's name, or a router, all of whose producers then move. Gives the ISPs that it touches. */
  move(what: string, where: string): number[] {
    const { from, producers } = this.find(what);
    const to = this.directory.findEnd(where, ["to"]);
    const { name, isPrivate } = this.directory.maps[to.isp]!;
    if (isPrivate) throw new KeyError(["to"], `${name} is private, and can have no producer. Choose another ISP.`);
    if (isAt(from, to)) return [];
    const left = this.left.get(from.isp) ?? new Map<number, Set<Producer>>();
    this.left.set(from.isp, left.set(from.router, new Set([...(left.get(from.router) ?? []), ...producers])));
    for (const producer of producers) {
      const others = this.placesOf(producer).filter((place) => !isAt(place, from) && !isAt(place, to));
      this.moved.set(producer, [...others, to]);
    }
    return [...new Set([from.isp, to.isp])];
  }

  vacanciesOf(isp: number): Vacancy[] {
    const { holders } = this.finder;
    return [...(this.left.get(isp) ?? [])].map(([router, gone]) => {
      const here = new Set(this.producersAt({ isp, router }));
      const isVacant = (own: Producer[]): boolean =>
        own.some((each) => gone.has(each)) && !own.some((each) => here.has(each));
      return { router, destinations: [...holders.keys()].filter((destination) => isVacant(holders[destination]!)) };
    });
  }

  private placesOf(producer: Producer): LinkEnd[] {
    return this.moved.get(producer) ?? producer.places;
  }

  private producersAt(end: LinkEnd): Producer[] {
    return this.finder.producers.filter((producer) => this.placesOf(producer).some((place) => isAt(place, end)));
  }

  private find(what: string): { from: LinkEnd; producers: Producer[] } {
    const all = this.finder.producers;
    if (all.length === 0) throw new KeyError(["move"], "the scenario has no producer. Give an ISP some producers.");
    const named = all.filter(({ name }) => name === what);
    const places = named.flatMap((producer) => this.placesOf(producer));
    const [first] = places;
    if (first && places.every((place) => isAt(place, first))) return { from: first, producers: named };
    if (first) {
      throw new KeyError(
        ["move"],
        `"${what}" is at several routers. Name the one that it leaves: ${this.listed(places)}.`,
      );
    }
    const everywhere = (): string => this.listed(all.flatMap((producer) => this.placesOf(producer)));
    if (!what.includes("/")) {
      const names = all.flatMap(({ name }) => name ?? []);
      const remedy = names.length > 0 ? suggest(what, names) : `Give one a name, or name its router: ${everywhere()}.`;
      throw new KeyError(["move"], `no producer is called "${what}". ${remedy}`);
    }
    const from = this.directory.findEnd(what, ["move"]);
    const producers = this.producersAt(from);
    if (producers.length > 0) return { from, producers };
    throw new KeyError(["move"], `${what} has no producer at that time. The producers are then at: ${everywhere()}.`);
  }

  private listed(places: readonly LinkEnd[]): string {
    const { maps } = this.directory;
    const names = [
      ...new Set(places.map(({ isp, router }) => `${maps[isp]!.name}/${maps[isp]!.routers[router]!.name}`)),
    ];
    return [...names.slice(0, 5), ...(names.length > 5 ? ["and more"] : [])].join(", ");
  }
}
