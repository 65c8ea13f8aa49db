import { formatBps } from "../../../../shared/figures/quantities.js";
import { Peering } from "../common/peering.js";
import { Agreement } from "./agreement.js";
import type { Context, Timer } from "./context.js";
import { bitsFor } from "./fingerprints.js";
import { type BorderMessage, type Greeting, type InnerMessage, sized, type Terms } from "./messages.js";

/** A router's part where it has links to partners: it negotiates, and keeps an agreement on each link. */
export class Edge {
  private readonly peerings = new Map<number, Peering>();
  private readonly agreements = new Map<number, Agreement>();
  private lastSerial = 0;

  constructor(private readonly context: Context & { hear(message: InnerMessage): void }) {}

  /** Proposes over each of these links that is new, and ends the agreements on the others. The rest goes on as it was. */
  setPartners(borders: readonly number[]): void {
    for (const [border, peering] of this.peerings) {
      if (borders.includes(border)) continue;
      this.sayEnd(peering);
      this.peerings.delete(border);
      this.endAgreement(border);
    }
    for (const border of borders.filter((each) => !this.peerings.has(each))) {
      const peering = new Peering(this.context.router, border);
      this.peerings.set(border, peering);
      peering.send(sized({ kind: "proposal", body: this.greetingOver(peering) }));
      peering.announceProposal();
    }
  }

  stop(): void {
    for (const peering of this.peerings.values()) this.sayEnd(peering);
  }

  mayLend(border: number, sizeBytes: number): boolean {
    return this.agreements.get(border)?.account.admit(sizeBytes) ?? false;
  }

  onUpdate(update: Extract<InnerMessage, { kind: "update" }>["body"]): void {
    const agreement = this.agreements.get(update.border);
    if (agreement?.partnership.serial === update.serial) agreement.onUpdate(update.toggles, update.requests);
  }

  onBorderMessage({ kind, body }: BorderMessage, border: number): void {
    const peering = this.peerings.get(border);
    if (peering === undefined) return;
    const agreement = this.agreements.get(border);
    const isKnown = agreement?.theirSince === body.since;
    if (kind === "proposal") {
      peering.send(sized({ kind: "acceptance", body: { ...this.greetingOver(peering), yourSince: body.since } }));
      this.agree(peering, body);
    } else if (kind === "end") {
      if (isKnown) this.endAgreement(border);
    } else if (body.yourSince !== peering.session) return;
    else if (kind === "acceptance") {
      if (!isKnown) this.agree(peering, body);
    } else if (isKnown) agreement.onSummary(body);
  }

  onTimer(timer: Timer, border: number): void {
    this.agreements.get(border)?.onTimer(timer);
  }

  private greetingOver({ border, session, them }: Peering): Greeting {
    const {
      parameters,
      ring,
      router: { isp },
    } = this.context;
    const { balance, maxImbalance, maxLoad, falsePositives } = parameters;
    const { bitsPerSecond } = isp.borders[border]!;
    const maxLoadBps = typeof maxLoad === "number" ? maxLoad : bitsPerSecond && (bitsPerSecond * maxLoad.amount) / 100;
    const links = [...isp.borders.keys()].filter(
      (each) => isp.borders[each]!.neighbourName === them && isp.isBorderUp(each),
    );
    return {
      since: session,
      terms: { balance, maxImbalance, ...(maxLoadBps !== undefined && { maxLoadBps }) },
      bits: bitsFor(ring.capacity, falsePositives),
      part: links.indexOf(border),
      parts: links.length,
    };
  }

  private agree(peering: Peering, theirs: Greeting): void {
    const agreement = new Agreement(this.context, peering, ++this.lastSerial, this.greetingOver(peering), theirs);
    this.agreements.set(peering.border, agreement);
    this.tellHomes(agreement, false);
    peering.announceAgreement(theirs.since, inWords(agreement.account.terms));
  }

  private endAgreement(border: number): void {
    const agreement = this.agreements.get(border);
    if (agreement) this.tellHomes(agreement, true);
    this.agreements.delete(border);
  }

  private sayEnd(peering: Peering): void {
    peering.send(sized({ kind: "end", body: { since: peering.session } }));
    if (this.agreements.has(peering.border)) peering.announceEnd();
  }

  private tellHomes({ partnership }: Agreement, isOver: boolean): void {
    const message = { kind: "partnership", body: { partnership, isOver } } as const;
    this.context.router.broadcast(sized(message));
    this.context.hear(message);
  }
}

function inWords({ balance, maxImbalance, maxLoadBps }: Terms): string {
  const what = balance === "volume" ? "the bytes" : "the shares of their requests";
  const load = maxLoadBps === undefined ? "" : ` and at most ${formatBps(maxLoadBps)} on the link`;
  return `, with ${what} even to within ${Math.round(100 * maxImbalance)}%${load}`;
}
