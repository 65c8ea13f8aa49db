import { betweenness } from "../../../shared/maths/betweenness.js";
import { type Candidate, type Policy, partnersOf, routersOf, sharingSchemeOf, type Where } from "./candidate.js";
import type { Peer, Subject, Variable } from "./subject.js";

/** Up to so many routers, every set of them is tried. */
const MOST_FOR_ALL_SETS = 3;
const MOST_ROUTERS_TOGGLED = 8;
export const MOST_PEERS = 8;

/** What a search may try for one ISP, and how it gets from one candidate to others like it. */
export class Choices {
  /** Its exits first, then by demand and betweenness. */
  private readonly ranked: number[];

  constructor(
    private readonly subject: Subject,
    readonly vary: readonly Variable[],
    /** The most that its caches may cost in a month. */
    readonly budget = Number.POSITIVE_INFINITY,
  ) {
    const { map, forecast } = subject.isp;
    const [central, exits] = [betweenness(map.graph), this.exits];
    const [mostCentral, mostAsked] = [central, forecast.requestsByRouter].map((each) =>
      each.reduce((a, b) => Math.max(a, b), 1),
    );
    const merit = (router: number): number =>
      2 * Number(exits.includes(router)) +
      central[router]! / mostCentral! +
      forecast.requestsByRouter[router]! / mostAsked!;
    this.ranked = [...map.routers.keys()].sort((a, b) => merit(b) - merit(a));
  }

  private get exits(): number[] {
    const bought = this.subject.isp.plan.borders.filter(
      ({ relation }) => relation === "transit" || relation === "provider",
    );
    return [...new Set(bought.map(({ router }) => router))];
  }

  /** The same with a round size, of whole packets, that keeps to the budget. */
  sized(candidate: Candidate, bytes = candidate.totalBytes): Candidate {
    if (!this.vary.includes("size") || bytes === undefined || candidate.totalBytes === 0) return candidate;
    const { price, unitBytes } = this.subject;
    const left = this.budget - price.perRouter * routersOf(this.subject, candidate).length;
    const [wanted, most] = [Number((bytes / unitBytes).toPrecision(2)), (1e9 * left) / price.perGB / unitBytes];
    return { ...candidate, totalBytes: unitBytes * Math.max(1, Math.floor(Math.min(wanted, most * (1 - 1e-12)))) };
  }

  resized(candidate: Candidate, factors: readonly number[]): Candidate[] {
    const bytes = candidate.totalBytes ?? this.subject.totalBytes;
    return this.vary.includes("size") && bytes > 0
      ? factors.map((factor) => this.sized(candidate, factor * bytes))
      : [];
  }

  /** The usual places for caches. */
  get wheres(): (Where | undefined)[] {
    if (!this.vary.includes("where")) return [undefined];
    const { ranked } = this;
    const asked = ranked.filter((router) => this.subject.isp.forecast.requestsByRouter[router]! > 0);
    const sets =
      ranked.length <= MOST_FOR_ALL_SETS
        ? Array.from({ length: 2 ** ranked.length }, (_, bits) => ranked.filter((__, place) => bits & (1 << place)))
        : [this.exits, ranked.slice(0, 3), ranked.slice(0, Math.ceil(ranked.length / 4)), asked, ranked];
    return sets.filter(({ length }) => length > 0).map((routers) => whereOf(routers));
  }

  /** At the usual places, with one router more or fewer, and with another spread. */
  moved(candidate: Candidate): Candidate[] {
    if (!this.vary.includes("where")) return [];
    const routers = routersOf(this.subject, candidate);
    const toggled = this.ranked.slice(0, MOST_ROUTERS_TOGGLED).map((router) => whereOf(toggle(routers, router)));
    const spreads =
      routers.length > 1 ? (["degree", "betweenness"] as const).map((spread) => whereOf(routers, spread)) : [];
    const wheres = [...this.wheres, ...toggled, ...spreads].filter((where) => where!.routers.length > 0);
    return wheres.map((where) => this.sized({ ...candidate, where }));
  }

  get policies(): (Policy | undefined)[] {
    if (!this.vary.includes("policy")) return [undefined];
    // An agreement that is not up for change holds the scheme.
    const isHeld = this.subject.partners.length > 0 && !this.vary.includes("partners");
    const schemes = isHeld ? [{}] : [{ scheme: "none" }, { scheme: "cach" }];
    const each = schemes.flatMap((scheme) =>
      ["lru", "lfu"].map((replacement) => ({ placement: "lce", replacement, ...scheme })),
    );
    return [...each, ...(isHeld ? [] : [{ placement: "lcd", replacement: "lru", scheme: "none" }])];
  }

  repoliced(candidate: Candidate): Candidate[] {
    return this.policies.flatMap((policy) => (policy ? { ...candidate, policy } : []));
  }

  /** Those that could share with the candidate. */
  peersFor(candidate: Candidate): Peer[] {
    const type = sharingSchemeOf(this.subject, candidate);
    const could = (peer: Peer): boolean => peer.whyNot(type) === undefined;
    return this.vary.includes("partners") ? this.subject.peers.slice(0, MOST_PEERS).filter(could) : [];
  }

  /** With one partner more or fewer, with all, and with none. */
  repartnered(candidate: Candidate): Candidate[] {
    const peers = this.peersFor(candidate).map(({ name }) => name);
    const lists = [peers, [], ...peers.map((peer) => toggle(partnersOf(this.subject, candidate), peer).sort())];
    return peers.length > 0 ? lists.map((partners) => ({ ...candidate, partners: partners.toSorted() })) : [];
  }
}

function toggle<Item>(items: readonly Item[], item: Item): Item[] {
  return items.includes(item) ? items.filter((each) => each !== item) : [...items, item];
}

function whereOf(routers: readonly number[], spread: Where["spread"] = "uniform"): Where {
  return { routers: routers.toSorted((a, b) => a - b), spread };
}
