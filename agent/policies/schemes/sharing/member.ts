import type { Named, PassingData } from "../../../contracts/placement.js";
import { Route } from "../../../contracts/route.js";
import type { Message, RefusalReason, Scheme, SchemeInterest, SchemeRouter } from "../../../contracts/scheme.js";
import { NONE } from "../../../tables/record-pool.js";
import { bordersTo } from "../common/partners.js";
import { Advertiser, type Listener } from "./advertiser.js";
import { CensusTaker } from "./census-taker.js";
import type { Context } from "./context.js";
import { Edge } from "./edge.js";
import type { HashRule } from "./hash-rule.js";
import { Holdings } from "./holdings.js";
import { type Advertisement, type InnerMessage, readBorderMessage } from "./messages.js";
import type { SharingParameters } from "./parameters.js";
import { isInside } from "./places.js";
import { SharingTable } from "./table.js";
import type { TableCells } from "./table-cells.js";
import { Timer } from "./timers.js";

const STALE_LOOKUPS = "staleLookups";

/** One router's instance of the scheme. It hands each event to the part whose business it is. */
export class Member implements Scheme, Context, Listener {
  readonly sharingTable: SharingTable;
  readonly advertiser: Advertiser;
  /** Absent without a store. */
  readonly holdings: Holdings | undefined;
  /** Absent until it has a link to a partner. */
  private edge: Edge | undefined = undefined;
  private readonly censusTaker: CensusTaker;

  constructor(
    readonly parameters: SharingParameters,
    readonly router: SchemeRouter,
    readonly hashRule: HashRule,
    cells: TableCells,
  ) {
    this.sharingTable = new SharingTable(router, cells);
    this.advertiser = new Advertiser(router, this, parameters.acknowledgements === "merged");
    this.holdings = router.store && new Holdings(this, router.store);
    this.censusTaker = new CensusTaker(this);
  }

  start(): void {
    this.holdings?.review();
    this.adjust(this.parameters);
  }

  adjust(parameters: Record<string, unknown>): void {
    const borders = bordersTo((parameters as SharingParameters).partners, this.router);
    if (borders.length > 0) this.edge ??= new Edge(this);
    this.edge?.setPartners(borders);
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
    this.sharingTable.remove([name], route);
  }

  shouldStore({ name }: PassingData): false | undefined {
    return this.sharingTable.routeTo(name) === Route.ordinary ? undefined : false;
  }

  onStoreUsed(name: number): void {
    this.holdings?.onStoreUsed(name);
  }

  onStoreChanged(name: number, isHeld: boolean): void {
    this.sharingTable.setHeld(name, isHeld);
  }

  onMessage(message: Message, from: number): void {
    this.hear(message as InnerMessage, from);
  }

  hear({ kind, body }: InnerMessage, from: number): void {
    if (kind === "acknowledgement") this.advertiser.onAcknowledgement(body);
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
    this.sharingTable.remove(withdrawn, place);
    this.sharingTable.add(added, place, (name) => isOwn || this.holdings!.onRival(name));
    if (serial === 0) return;
    if (this.edge && isInside(place)) this.edge.onWithdrawal(advertisement);
    else this.advertiser.acknowledge(from, serial);
  }
}
