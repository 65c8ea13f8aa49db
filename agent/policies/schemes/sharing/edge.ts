import { Route } from "../../../contracts/route.js";
import { Alarm } from "../common/alarm.js";
import { Peering } from "../common/peering.js";
import { Agreement } from "./agreement.js";
import type { Context } from "./context.js";
import type { Advertisement, BorderMessage, Census } from "./messages.js";
import { sized } from "./messages.js";
import { routerAt } from "./places.js";
import { Popularity } from "./popularity.js";
import { Timer } from "./timers.js";

/** A router's part where it has links to partners: it greets them, and keeps an agreement on each link. */
export class Edge {
  private readonly peerings = new Map<number, Peering>();
  private readonly agreements = new Map<number, Agreement>();
  private readonly popularity = new Popularity();
  /** Routers' withdrawals that it cannot acknowledge yet, because a partner may still ask for one of the names. */
  private heldBack: Advertisement[] = [];
  private wantsCensuses = false;
  /** Counted Interests that the partners have not been told of. */
  private fromConsumers = 0;
  private fromIsps = 0;
  private hasConsumers = false;
  /** The longest that a census takes to get here. */
  private readonly farthestNs: number;
  private readonly turnAlarm: Alarm;
  private readonly statusAlarm: Alarm;

  constructor(private readonly context: Context) {
    const { router } = context;
    const { isp, index } = router;
    this.farthestNs = isp.routers.reduce((most, _, from) => Math.max(most, isp.delayNs(from, index)), 0);
    this.turnAlarm = new Alarm(router, Timer.Negotiate);
    this.statusAlarm = new Alarm(router, Timer.Status);
  }

  /** Proposes over each of these links that is new, and says goodbye over the others. The rest goes on as it was. */
  setPartners(borders: readonly number[]): void {
    const { router, parameters } = this.context;
    for (const [border, peering] of this.peerings) {
      if (borders.includes(border)) continue;
      this.sayGoodbye(peering);
      this.peerings.delete(border);
      this.endAgreement(border);
    }
    for (const border of borders.filter((each) => !this.peerings.has(each))) {
      const peering = new Peering(router, border);
      this.peerings.set(border, peering);
      peering.send(sized({ kind: "proposal", body: { session: peering.session, balance: parameters.balance } }));
      peering.announceProposal();
    }
    this.catchUp();
  }

  stop(): void {
    for (const peering of this.peerings.values()) this.sayGoodbye(peering);
  }

  countLookup(border: number, name: number): void {
    this.agreements.get(border)?.loans.countLookup(name);
  }

  routeForPartner(border: number, name: number): number {
    return this.agreements.get(border)?.loans.placeOf(name) ?? Route.ordinary;
  }

  /** One of the ISP's routers has withdrawn names. This acknowledges it, once the partners have. */
  onWithdrawal(withdrawal: Advertisement): void {
    for (const agreement of this.agreements.values()) agreement.onHolderGone(withdrawal.place, withdrawal.withdrawn);
    if (!this.acknowledge(withdrawal)) this.heldBack.push(withdrawal);
    this.scheduleTurn();
  }

  onCensus(census: Census): void {
    this.popularity.add(census);
    this.fromConsumers += census.fromConsumers;
    this.fromIsps += census.fromIsps;
    // The other routers sent theirs at the same instant, and one status should cover them all.
    this.statusAlarm.set(this.context.parameters.negotiateInterval, this.farthestNs);
  }

  onStatusTimer(): void {
    this.statusAlarm.rang();
    // Shares are of an ISP's own requests. A carrier has none, and goes by those of its customers.
    this.hasConsumers ||= this.fromConsumers > 0;
    const requests = this.hasConsumers ? this.fromConsumers : this.fromIsps;
    this.fromConsumers = 0;
    this.fromIsps = 0;
    for (const agreement of this.agreements.values()) agreement.onCensuses(requests);
    this.scheduleTurn();
  }

  onTurnTimer(): void {
    this.turnAlarm.rang();
    for (const agreement of this.agreements.values()) agreement.takeTurn();
  }

  onBorderMessage(message: BorderMessage, border: number): void {
    const peering = this.peerings.get(border);
    if (peering === undefined) return;
    const agreement = this.agreements.get(border);
    const { session } = message.body;
    const isKnown = agreement?.theirSession === session;
    if (message.kind === "proposal") {
      const { balance } = this.context.parameters;
      peering.send(sized({ kind: "acceptance", body: { session: peering.session, yourSession: session, balance } }));
      this.agree(peering, message.body);
    } else if (message.kind === "goodbye") {
      if (isKnown) this.endAgreement(border);
    } else if (message.body.yourSession !== peering.session) return;
    else if (message.kind === "acceptance") {
      if (!isKnown) this.agree(peering, message.body);
    } else if (isKnown) agreement.onMessage(message);

    this.catchUp();
  }

  /** With what has become of the agreements. */
  private catchUp(): void {
    this.heldBack = this.heldBack.filter((withdrawal) => !this.acknowledge(withdrawal));
    this.subscribe(this.agreements.size > 0);
    this.scheduleTurn();
  }

  /** Volumes are balanced if either side wants that. */
  private agree(peering: Peering, theirs: { session: number; balance?: string | undefined }): void {
    const { context, popularity } = this;
    const isByVolume = theirs.balance === "volume" || context.parameters.balance === "volume";
    this.endAgreement(peering.border);
    this.agreements.set(peering.border, new Agreement(context, peering, theirs.session, popularity, isByVolume));
    peering.announceAgreement(theirs.session);
  }

  private sayGoodbye(peering: Peering): void {
    peering.send(sized({ kind: "goodbye", body: { session: peering.session } }));
    if (this.agreements.has(peering.border)) peering.announceEnd();
  }

  private endAgreement(border: number): void {
    this.agreements.get(border)?.end();
    this.agreements.delete(border);
  }

  /** False while a loan still rests on one of the withdrawn copies. */
  private acknowledge({ place, withdrawn, serial }: Advertisement): boolean {
    for (const { loans } of this.agreements.values()) {
      if (withdrawn.some((name) => loans.placeOf(name) === place)) return false;
    }
    this.context.advertiser.acknowledge(routerAt(place), serial);
    return true;
  }

  private subscribe(wantsCensuses: boolean): void {
    if (wantsCensuses === this.wantsCensuses) return;
    this.wantsCensuses = wantsCensuses;
    this.context.advertiser.tellAll({ kind: "subscription", body: { wantsCensuses } });
  }

  private scheduleTurn(): void {
    for (const agreement of this.agreements.values()) {
      if (agreement.needsTurn) this.turnAlarm.set(this.context.parameters.negotiateInterval);
    }
  }
}
