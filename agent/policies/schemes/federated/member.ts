import type { Named } from "../../../contracts/placement.js";
import { Route } from "../../../contracts/route.js";
import type {
  Message,
  RefusalReason,
  Scheme,
  SchemeData,
  SchemeInterest,
  SchemeRouter,
} from "../../../contracts/scheme.js";
import { NONE } from "../../../tables/record-pool.js";
import { bordersTo } from "../common/partners.js";
import { producersOfName } from "../common/producers.js";
import type { Context, Setup } from "./context.js";
import { Edge } from "./edge.js";
import type { NameHashes, Toggle } from "./fingerprints.js";
import { Home } from "./home.js";
import { type InnerMessage, type Partnership, readBorderMessage } from "./messages.js";
import { NearCopies } from "./near-copies.js";
import type { FederatedParameters } from "./parameters.js";
import { Partners } from "./partners.js";
import { borderOfTimer } from "./relay.js";
import { packetsAt, type Ring } from "./ring.js";

/** One router's instance of the scheme. It steers Interests, and hands the rest to the part whose business it is. */
export class Member implements Scheme, Context {
  readonly hashes: NameHashes;
  readonly ring: Ring;
  private readonly partners = new Partners(this);
  /** Both are absent without a store. */
  private readonly home: Home | undefined;
  private readonly nearCopies: NearCopies | undefined;
  /** Absent until it has a link to a partner. */
  private edge: Edge | undefined = undefined;
  /** Whether the packet at hand is a partner's Interest, whose hit is no reason to give a copy up. */
  private isLending = false;
  /** Several hooks in a row ask about one name. */
  private lastName = NONE;
  private lastHome = NONE;

  constructor(
    readonly parameters: FederatedParameters,
    readonly router: SchemeRouter,
    setup: Setup,
  ) {
    this.hashes = setup.hashes;
    this.ring = setup.ring;
    const { store, index, isp } = router;
    const part = parameters.nearby.amount / 100;
    this.home = store && new Home(this, this.partners, store);
    this.nearCopies =
      store && part > 0 ? new NearCopies(store, part * store.capacity, part * packetsAt(index, isp)) : undefined;
  }

  start(): void {
    const { store } = this.router;
    for (const { name } of store?.entries() ?? []) if (!this.isHome(name)) store!.drop(name);
    if (this.router.isp.wasPreloaded) this.home?.keepAll();
    this.adjust(this.parameters);
  }

  adjust(parameters: Record<string, unknown>): void {
    const { router } = this;
    const { partners, openTo } = parameters as FederatedParameters;
    const wanted = bordersTo(partners, router);
    if (wanted.length > 0) this.edge ??= new Edge(this);
    this.edge?.setPartners(
      wanted.filter((border) => router.isp.isBorderUp(border)),
      bordersTo(openTo, router),
    );
  }

  /** A near copy may be borrowed, and must not become a home's entry after a restart. */
  stop(): void {
    this.nearCopies?.dropAll();
    this.edge?.stop();
  }

  isHome(name: number): boolean {
    return this.homeOf(name) === this.router.index;
  }

  mayLend({ partnerBorder, sizeBytes }: SchemeInterest): boolean {
    return this.edge?.mayLend(partnerBorder, sizeBytes) ?? false;
  }

  /** A near copy answers only where its requests enter the ISP, so what was borrowed reaches no third ISP and no home. */
  mayAnswer(interest: SchemeInterest): boolean {
    const { name } = interest;
    const { isDeflectedHere } = interest;
    if (!isDeflectedHere && !interest.entersIsp) return false;
    if (isDeflectedHere || this.isHome(name)) {
      this.isLending = interest.isForPartner;
      if (!this.isLending) this.home!.onRequest();
      return true;
    }
    if (this.nearCopies === undefined || interest.isForPartner) return false;
    this.nearCopies.count(name);
    return true;
  }

  route(interest: SchemeInterest): number {
    const home = this.homeOf(interest.name);
    if (home === NONE) return Route.direct;
    return home === this.router.index && !interest.isForPartner ? this.fetchMiss(interest) : Route.towards(home);
  }

  fetchMiss({ name, object }: Named): number {
    const lender = this.partners.lenderOf(name);
    if (lender === undefined || this.router.isp.isFree(object)) return Route.direct;
    this.router.count("partnerLookups");
    return lender.route;
  }

  onRefused(name: number, route: number, _: Named, reason: RefusalReason): void {
    if (route >= Route.direct) return;
    if (reason === "declined") this.router.count("declinedLookups");
    if (reason !== "miss") return;
    this.router.count("falsePositives");
    this.partners.all.find((partner) => partner.route === route)?.forget(name);
  }

  /** At a name's home the placement policy decides, unless the Data is a partner's. */
  shouldStore(data: SchemeData): boolean | undefined {
    if (data.isPassingThrough) return false;
    this.isLending = false;
    if (this.isHome(data.name)) return data.isBorrowed ? false : undefined;
    return this.nearCopies?.makeRoomFor(data) ?? false;
  }

  /** No other router would take the copy over. */
  keepAfterHit(): boolean {
    return true;
  }

  onStoreChanged(name: number, isHeld: boolean): void {
    if (this.isNearCopy(name)) this.nearCopies!.onStoreChanged(name, isHeld);
    else this.home!.onStoreChanged(name, isHeld);
  }

  onStoreUsed(name: number): void {
    if (!this.isLending && !this.isNearCopy(name)) this.home!.onStoreUsed(name);
  }

  onMessage(message: Message): void {
    this.hear(message as InnerMessage);
  }

  hear({ kind, body }: InnerMessage): void {
    const partner = this.partners.meet(body.partnership, kind === "partnership" && body.isOver);
    if (kind === "update") partner?.relay.addUp(body.toggles, body.requests, body.isOverdue);
    else if (kind === "slice") partner?.hear(body.toggles, body.isOverdue);
  }

  tellPartner(partnership: Partnership, toggles: Toggle[], requests: number): void {
    this.edge!.sendSummary(partnership, toggles, requests);
  }

  onBorderMessage(message: Message, border: number): void {
    const understood = this.edge && readBorderMessage(message);
    if (understood) this.edge?.onBorderMessage(understood, border);
  }

  onTimer(timer: number): void {
    this.partners.at(borderOfTimer(timer))?.relay.onTimer(timer);
  }

  /** A summary has no names, so this shows the fingerprints of what the partners hold for this home. */
  table(most: number): { size: number; rows: { name: number; at: string }[] } {
    const rows = [];
    let size = 0;
    for (const { summary, name: at } of this.partners.all) {
      size += summary.size;
      for (let slot = 0; slot < summary.slotLimit && rows.length < most; slot++)
        if (summary.nameAt(slot) !== NONE) rows.push({ name: summary.nameAt(slot), at });
    }
    return { size, rows };
  }

  private isNearCopy(name: number): boolean {
    return this.nearCopies !== undefined && !this.isHome(name);
  }

  private homeOf(name: number): number {
    if (name !== this.lastName) {
      this.lastName = name;
      this.lastHome = this.ring.homeOf(
        this.hashes.positionOf(name),
        this.router,
        producersOfName(name, this.router.isp),
      );
    }
    return this.lastHome;
  }
}
