import { formatBps } from "../../../../shared/figures/quantities.js";
import { Peering } from "../common/peering.js";
import { Account, stricter } from "./account.js";
import type { Context } from "./context.js";
import { bitsFor, type Toggle } from "./fingerprints.js";
import { type BorderMessage, type Greeting, type Partnership, sized, type Terms } from "./messages.js";

interface Agreement {
  readonly partnership: Partnership;
  readonly account: Account;
  readonly theirSince: number;
}

/** A router's part where it has links to partners: it negotiates, and keeps an agreement on each link. */
export class Edge {
  private readonly peerings = new Map<number, Peering>();
  private readonly agreements = new Map<number, Agreement>();
  /** The borders at which it asks for nothing in return. */
  private open: readonly number[] = [];
  private lastSerial = 0;

  constructor(private readonly context: Context) {}

  /** Proposes over each of these links that is new or has new terms, and ends the agreements on the others. The rest goes on as it was. */
  setPartners(borders: readonly number[], open: readonly number[]): void {
    const wasOpen = this.open;
    this.open = open;
    for (const [border, peering] of this.peerings) {
      if (borders.includes(border) && open.includes(border) === wasOpen.includes(border)) continue;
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

  sendSummary({ border, serial, ourBits }: Partnership, toggles: Toggle[], requests: number): void {
    const agreement = this.agreements.get(border);
    if (agreement?.partnership.serial !== serial) return;
    const { account, theirSince: yourSince } = agreement;
    const peering = this.peerings.get(border)!;
    account.requests.ours += requests;
    const body = { since: peering.session, yourSince, toggles, requests, lentBytes: account.lentBytes };
    peering.send(sized({ kind: "summary", body }, ourBits));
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
    } else if (isKnown) {
      const { account, partnership } = agreement;
      account.onStatement(body.lentBytes, body.requests);
      this.context.hear({ kind: "slice", body: { partnership, toggles: body.toggles, isOverdue: false } });
    }
  }

  private greetingOver({ border, session, them }: Peering): Greeting {
    const {
      parameters,
      ring,
      router: { isp },
    } = this.context;
    const { balance, maxLoad, falsePositives } = parameters;
    const maxImbalance = this.open.includes(border) ? 1 : parameters.maxImbalance;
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
    const { border, leads } = peering;
    const ours = this.greetingOver(peering);
    const { part, parts } = leads ? ours : theirs;
    const terms = stricter(ours.terms, theirs.terms);
    const bits = { ourBits: ours.bits, theirBits: theirs.bits };
    const agreement = {
      partnership: {
        border,
        serial: ++this.lastSerial,
        ...bits,
        part,
        parts,
        needsRequests: terms.balance === "share",
      },
      account: new Account(this.context.router, border, terms),
      theirSince: theirs.since,
    };
    this.agreements.set(peering.border, agreement);
    this.tellAll(agreement, false);
    peering.announceAgreement(theirs.since, inWords(terms));
  }

  private endAgreement(border: number): void {
    const agreement = this.agreements.get(border);
    if (agreement) this.tellAll(agreement, true);
    this.agreements.delete(border);
  }

  private sayEnd(peering: Peering): void {
    peering.send(sized({ kind: "end", body: { since: peering.session } }));
    if (this.agreements.has(peering.border)) peering.announceEnd();
  }

  private tellAll({ partnership }: Agreement, isOver: boolean): void {
    const message = { kind: "partnership", body: { partnership, isOver } } as const;
    this.context.router.broadcast(sized(message));
    this.context.hear(message);
  }
}

function inWords({ balance, maxImbalance, maxLoadBps }: Terms): string {
  const what = balance === "volume" ? "the bytes" : "the shares of their requests";
  const load = maxLoadBps === undefined ? "" : ` and at most ${formatBps(maxLoadBps)} on the link`;
  if (maxImbalance === 1) return `, with no limit on who borrows more${load}`;
  return `, with ${what} even to within ${Math.round(100 * maxImbalance)}%${load}`;
}
