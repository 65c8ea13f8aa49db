import { plural } from "../../../../shared/base/units.js";
import { Route } from "../../../contracts/route.js";
import type { Peering } from "../common/peering.js";
import type { Withdrawer } from "./advertiser.js";
import { Bidding } from "./bidding.js";
import { bundle, type Item, mostPopularFirst } from "./bundle.js";
import type { Context } from "./context.js";
import { ExchangeRate } from "./exchange-rate.js";
import { Loans } from "./loans.js";
import type { Dealing } from "./messages.js";
import { type BorderMessage, sized } from "./messages.js";
import { isInside, routerAt } from "./places.js";
import type { Popularity } from "./popularity.js";

/** Shares are estimates, and drift between censuses: acting at this part of P_th keeps the true ones within it. */
const PART_OF_THRESHOLD = 0.5;

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const cachedItems = (count: number): string => plural(count, "cached item");

/** What two partners lend each other over one link, until either of them restarts. */
export class Agreement implements Withdrawer {
  readonly loans: Loans;
  private readonly borrowed = new Set<number>();
  private readonly bidding: Bidding;
  /** Absent where it is the shares that are balanced. */
  private readonly rate: ExchangeRate | undefined;
  /** The share of this ISP's requests that the partner answers, as the partner last told. */
  private borrowedShare = 0;
  /** The offer that awaits its answer. Its names are on loan already, as the partner uses them once it agrees. */
  private offered: Set<number> | undefined = undefined;
  /** Loans to withdraw at the next turn, and those whose withdrawal the partner has yet to confirm. */
  private due: number[] = [];
  private readonly unconfirmed = new Map<number, readonly number[]>();
  private lastSerial = 0;
  private hasEnded = false;

  constructor(
    private readonly context: Context,
    private readonly peering: Peering,
    readonly theirSession: number,
    private readonly popularity: Popularity,
    isByVolume: boolean,
  ) {
    this.rate = isByVolume ? new ExchangeRate(context.router, peering.border) : undefined;
    this.loans = new Loans(context.router.nowNs);
    this.bidding = new Bidding(context.parameters);
  }

  get needsTurn(): boolean {
    return this.due.length > 0 || this.mayOffer;
  }

  /** Every T_inter, while it needs one. */
  takeTurn(): void {
    if (this.due.length > 0) {
      const names = this.due;
      this.due = [];
      this.unconfirmed.set(++this.lastSerial, names);
      this.send({ kind: "withdrawal", body: { ...this.heading(), names, serial: this.lastSerial } });
    }
    if (this.mayOffer) this.offer();
  }

  /** The ISP's routers have counted this many more requests. */
  onCensuses(requests: number): void {
    this.send({ kind: "status", body: { ...this.heading(), requests } });
    if (this.peering.leads) this.bidding.onCensuses();
  }

  /** A router has withdrawn these names. A loan moves to another copy in the ISP, or else is withdrawn too. */
  onHolderGone(place: number, names: readonly number[]): void {
    for (const name of names) {
      if (this.loans.placeOf(name) !== place) continue;
      const other = this.context.sharingTable.routeTo(name);
      if (isInside(other)) this.loans.move(name, other);
      else this.withdraw(name);
    }
  }

  onMessage({ kind, body }: Dealing): void {
    this.borrowedShare = body.lentShare;
    if (kind === "status") {
      this.rate?.measure({ lent: this.loans.share(), borrowed: this.borrowedShare });
      this.loans.measure(body.requests, this.context.router.nowNs);
      this.rebalance();
    } else if (kind === "offer") this.answer(body.names, body.share);
    else if (kind === "counterOffer") this.onCounterOffer(body.names);
    else if (kind === "refusal") this.onRefusal();
    else if (kind === "withdrawal") {
      for (const name of body.names) this.borrowed.delete(name);
      this.context.advertiser.advertise({ place: this.place, added: [], withdrawn: body.names }, this, body.serial);
    } else {
      for (const name of this.unconfirmed.get(body.serial) ?? []) this.loans.delete(name);
      this.unconfirmed.delete(body.serial);
    }
  }

  /** All of this ISP's routers have acknowledged, so the confirmation crosses the link behind their last Interest. */
  onWithdrawn(_: readonly number[], serial: number): void {
    if (!this.hasEnded) this.send({ kind: "confirmation", body: { ...this.heading(), serial } });
  }

  /** The partner has forgotten its promises, so the routers must stop asking it. */
  end(): void {
    this.hasEnded = true;
    const withdrawn = [...this.borrowed];
    if (withdrawn.length > 0) this.context.advertiser.advertise({ place: this.place, added: [], withdrawn });
  }

  private send(message: BorderMessage): void {
    this.peering.send(sized(message));
  }

  private get place(): number {
    return Route.across(this.peering.border);
  }

  private get mayOffer(): boolean {
    return this.bidding.wantsToOffer && this.offered === undefined;
  }

  private heading(): { session: number; yourSession: number; lentShare: number } {
    return { session: this.peering.session, yourSession: this.theirSession, lentShare: this.loans.share() };
  }

  /** Step 1 of the paper's negotiation. */
  private offer(): void {
    const offer = this.bidding.nextOffer(this.candidates());
    if (offer === undefined) return;
    const { us, them } = this.peering;
    const names = this.lend(offer.items);
    this.offered = new Set(names);
    this.send({ kind: "offer", body: { ...this.heading(), names, share: offer.share } });
    this.context.router.announce(
      () => `${us} offers ${them} ${cachedItems(names.length)}, worth ${percent(offer.share)} of requests.`,
    );
  }

  /** Steps 2 and 3. */
  private answer(theirs: readonly number[], share: number): void {
    const { router, parameters } = this.context;
    const { us, them } = this.peering;
    const offered = new Set(theirs);
    const candidates = this.candidates().filter(({ name }) => !offered.has(name));
    const { items, fits } = bundle(candidates, share / (this.rate?.value ?? 1), parameters.offerTolerance);
    if (!fits) {
      this.borrowedShare = Math.max(0, this.borrowedShare - share);
      this.send({ kind: "refusal", body: this.heading() });
      router.announce(() => `${us} refuses the offer from ${them}: it has nothing of equal worth to give in return.`);
      return;
    }
    const names = this.lend(items);
    this.send({ kind: "counterOffer", body: { ...this.heading(), names } });
    this.borrow(theirs);
    router.announce(() => `${us} takes the offer from ${them}, and gives ${cachedItems(names.length)} in return.`);
  }

  /** Step 3. */
  private onCounterOffer(theirs: readonly number[]): void {
    if (this.offered === undefined) return;
    this.offered = undefined;
    this.bidding.onCounterOffer();
    this.borrow(theirs);
  }

  /** Step 4. A name that is being withdrawn meanwhile goes when that is confirmed. */
  private onRefusal(): void {
    if (this.offered === undefined) return;
    for (const name of this.offered) if (this.loans.isLive(name)) this.loans.delete(name);
    this.offered = undefined;
    this.bidding.onRefusal();
  }

  /** The side that gives more withdraws the difference. */
  private rebalance(): void {
    const { router, parameters } = this.context;
    const { us, them, links } = this.peering;
    const agreed = mostPopularFirst(this.loans.live().filter(({ name }) => !this.offered?.has(name)));
    const lentShare = agreed.reduce((sum, { share }) => sum + share, 0);
    const excess = lentShare - this.borrowedShare / (this.rate?.value ?? 1);
    const threshold = PART_OF_THRESHOLD * parameters.maxImbalance;
    const allowed = this.rate ? threshold * lentShare : threshold / links;
    if (excess <= allowed) return;
    const { items, share, fits } = bundle(agreed, excess, Math.min(parameters.offerTolerance, allowed));
    for (const { name } of items) this.withdraw(name);
    // What remains is too popular to make up the difference, so the least of it goes, and the partner evens that out.
    if (!fits && excess - share > allowed) {
      const least = agreed.findLast(({ name }) => this.loans.isLive(name))!;
      this.withdraw(least.name);
      items.push(least);
    }
    router.announce(
      () =>
        `${us} withdraws ${cachedItems(items.length)} to keep things fair: it answers ${percent(lentShare)} of the ` +
        `requests in ${them}, which answers only ${percent(this.borrowedShare)} in return.`,
    );
  }

  /** What the ISP's own routers advertise and will keep. What it has borrowed is so never passed on. */
  private candidates(): Item[] {
    const { sharingTable, hashRule } = this.context;
    const items = [];
    for (const name of this.popularity.names()) {
      const holder = sharingTable.routeTo(name);
      if (!isInside(holder) || this.loans.has(name)) continue;
      const isYielded = sharingTable
        .placesOf(name)
        .some((place) => !isInside(place) && hashRule.prevails(name, place, routerAt(holder)));
      if (!isYielded) items.push({ name, share: this.popularity.shareOf(name) });
    }
    return mostPopularFirst(items);
  }

  private lend(items: readonly Item[]): number[] {
    const { sharingTable, router } = this.context;
    for (const item of items) this.loans.add(item, sharingTable.routeTo(item.name), router.nowNs);
    return items.map(({ name }) => name);
  }

  private borrow(names: readonly number[]): void {
    for (const name of names) this.borrowed.add(name);
    this.context.advertiser.advertise({ place: this.place, added: names, withdrawn: [] });
  }

  private withdraw(name: number): void {
    if (!this.loans.isLive(name)) return;
    this.loans.markLeaving(name);
    this.due.push(name);
  }
}
