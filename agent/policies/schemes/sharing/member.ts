import type { Named, PassingData } from "../../../contracts/placement.js";
import { Route } from "../../../contracts/route.js";
import type { Message, RefusalReason, Scheme, SchemeInterest, SchemeRouter } from "../../../contracts/scheme.js";
import { NONE } from "../../../tables/record-pool.js";
import { Advertiser, type Listener } from "./advertiser.js";
import { Timer } from "./alarm.js";
import { CensusTaker } from "./census-taker.js";
import type { Context } from "./context.js";
import { Edge } from "./edge.js";
import type { HashRule } from "./hash-rule.js";
import { Holdings } from "./holdings.js";
import { type Advertisement, type InnerMessage, readBorderMessage } from "./messages.js";
import type { SharingParameters } from "./parameters.js";
import { isInside } from "./places.js";
import { SharingTable } from "./table.js";

const STALE_LOOKUPS = "staleLookups";

/** One router's instance of the scheme. It hands each event to the part whose business it is. */
export class Member implements Scheme, Context, Listener {
  readonly sharingTable: SharingTable;
  readonly advertiser: Advertiser;
  /** Absent without a store. */
  readonly holdings: Holdings | undefined;
  /** Absent without a link to a partner. */
  private readonly edge: Edge | undefined;
  private readonly censusTaker: CensusTaker;

  constructor(
    readonly parameters: SharingParameters,
    readonly router: SchemeRouter,
    readonly hashRule: HashRule,
  ) {
    this.sharingTable = new SharingTable(router);
    this.advertiser = new Advertiser(router, this);
    this.holdings = router.store && new Holdings(this, router.store);
    this.censusTaker = new CensusTaker(this);
    const borders = this.bordersToPartners();
    this.edge = borders.length > 0 ? new Edge(this, borders) : undefined;
  }

  start(): void {
    this.holdings?.review();
    this.edge?.start();
  }

  stop(): void {
    this.edge?.stop();
  }

  onInterest(interest: SchemeInterest): void {
    if (!interest.entersIsp) return;
    // Results show only what was counted after the warm-up, and a reader should see that there were none.
    this.router.count(STALE_LOOKUPS, 0);
    const border = interest.partnerBorder;
    if (border === NONE) this.censusTaker.count(interest);
    else this.edge?.countLookup(border, interest.name);
  }

  route({ name, partnerBorder }: SchemeInterest): number {
    if (partnerBorder === NONE) return this.sharingTable.routeTo(name);
    return this.edge?.routeForPartner(partnerBorder, name) ?? Route.ordinary;
  }

  fetchMiss(): boolean {
    return false;
  }

  onRefused(name: number, route: number, _: Named, reason: RefusalReason): void {
    if (reason !== "miss") return;
    this.router.count(STALE_LOOKUPS);
    this.sharingTable.remove(name, route);
  }

  shouldStore({ name }: PassingData): false | undefined {
    return this.sharingTable.routeTo(name) === Route.ordinary ? undefined : false;
  }

  onStoreUsed(name: number): void {
    this.holdings?.onStoreUsed(name);
  }

  onMessage(message: Message, from: number): void {
    this.hear(message as InnerMessage, from);
  }

  hear({ kind, body }: InnerMessage, from: number): void {
    if (kind === "acknowledgement") this.advertiser.onAcknowledgement(body.serial);
    else if (kind === "advertisement") this.onAdvertisement(body, from);
    else if (kind === "report") this.edge?.onCensus(body);
    else this.censusTaker.onSubscription(from, body.wantsCensuses);
  }

  onBorderMessage(message: Message, border: number): void {
    const understood = this.edge && readBorderMessage(message);
    if (understood) this.edge?.onBorderMessage(understood, border);
  }

  onTimer(timer: number): void {
    if (timer === Timer.Advertise) this.holdings?.onTimer();
    else if (timer === Timer.Census) this.censusTaker.onTimer();
    else if (timer === Timer.Status) this.edge?.onStatusTimer();
    else this.edge?.onTurnTimer();
  }

  table(most: number): ReturnType<SharingTable["show"]> {
    return this.sharingTable.show(most);
  }

  private onAdvertisement(advertisement: Advertisement, from: number): void {
    const { place, added, withdrawn, serial } = advertisement;
    const isOwn = place === Route.towards(this.router.index);
    for (const name of withdrawn) this.sharingTable.remove(name, place);
    for (const name of added) {
      this.sharingTable.add(name, place);
      if (!isOwn) this.holdings?.onRival(name);
    }
    if (serial === 0) return;
    if (this.edge && isInside(place)) this.edge.onWithdrawal(advertisement);
    else this.advertiser.acknowledge(from, serial);
  }

  private bordersToPartners(): number[] {
    const { partners } = this.parameters;
    if (partners === "none") return [];
    return this.router.isp.borders.flatMap(({ router, relation, neighbourName }, border) => {
      const isPartner = relation === "peer" && (partners === "all" || partners.includes(neighbourName));
      return isPartner && router === this.router.index ? [border] : [];
    });
  }
}
