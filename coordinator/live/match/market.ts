import { InputError } from "../../../shared/base/errors.js";
import type { Dealings, Lending, Player, Terms } from "../../../shared/live/match.js";
import type { Atlas } from "../../../shared/live/page.js";
import { termsInWords } from "../../../shared/live/words.js";
import type { CachesPlan } from "../../../shared/plan/plan.js";
import type { Script } from "../script/script.js";
import {
  areSame,
  canShare,
  checkCanShare,
  type Decision,
  dealBetween,
  isNoCache,
  purchase,
  turned,
} from "./decisions.js";
import { Outlook } from "./outlook.js";

/** What a player can do. A move without terms turns a proposal down, withdraws it, or else ends the deal. */
export type Move = Decision;

/** What there is to buy and to agree on, what that is likely to be worth, and the proposals that stand. */
export class Market {
  private readonly outlook: Outlook;
  /** By the one who proposes and the peer. Two ISPs have at most one between them. */
  private readonly proposals = new Map<string, Terms>();

  constructor(
    private readonly script: Script,
    private readonly atlas: Atlas,
  ) {
    this.outlook = new Outlook(script);
  }

  /** Gives the decision that the move comes to, or else a line on how it has changed the talks. Refuses with an `InputError`. */
  take(move: Move, atNs: number): Decision | string {
    const { atlas, script } = this;
    const { isp } = move;
    const own = atlas.isps[isp];
    if (!own) throw new InputError("There is no such ISP.");
    if ("size" in move) {
      const { sizes } = atlas.match!;
      if (!sizes.includes(move.size)) throw new InputError(`Choose the size from: ${sizes.join(", ")}.`);
      if (this.isHeld(isp, this.cachesOf(isp, move.size, atNs)))
        throw new InputError(`${own.name} has that cache already.`);
      if (isNoCache(move.size)) for (const peer of own.peers) this.dropProposal(isp, peer);
      return move;
    }
    const { peer, terms } = move;
    if (!own.peers.includes(peer)) throw new InputError(`That ISP is not a peer of ${own.name}.`);
    const other = atlas.isps[peer]!.name;
    const [deal, proposal] = [dealBetween(script, isp, peer), this.proposalBetween(isp, peer)];
    if (!terms && !deal && !proposal) throw new InputError(`${own.name} has no deal with ${other}.`);
    if (terms) checkCanShare(script, [isp, peer]);
    if (terms && areSame(terms, deal)) throw new InputError(`${own.name} and ${other} have those terms already.`);
    this.dropProposal(isp, peer);
    if (!terms) {
      if (!proposal) return move;
      return proposal.isOwn ? `${own.name} withdraws its proposal to ${other}.` : `${own.name} turns ${other} down.`;
    }
    if (proposal?.isOwn === false && areSame(terms, proposal.terms)) return move;
    this.proposals.set(`${isp} ${peer}`, terms);
    return `${own.name} proposes to ${other} ${termsInWords(terms, isp, peer, atlas)}.`;
  }

  cachesFor(isp: number, atNs: number): Pick<Player, "size" | "offers"> {
    const onSale = this.atlas.match!.sizes.map((size) => this.cachesOf(isp, size, atNs));
    const cost = this.outlook.costOf(isp);
    // Without a cache there are no deals, and so no fees.
    const fees = this.atlas.isps[isp]!.peers.reduce(
      (sum, peer) => sum + (dealBetween(this.script, isp, peer)?.fee ?? 0),
      0,
    );
    return {
      size: onSale.findIndex((caches) => this.isHeld(isp, caches)),
      offers: onSale.map((caches) => ({
        price: short(caches.monthlyCost ?? 0),
        worth: short(cost - this.outlook.costOf(isp, { isp, caches }) + (caches.sizes.some(Boolean) ? 0 : fees)),
      })),
    };
  }

  dealings(isp: number, peer: number): Dealings {
    const { script, outlook } = this;
    const saved = (side: number, lending: Lending): number =>
      short(outlook.costOf(side, { isp, peer, lending: undefined }) - outlook.costOf(side, { isp, peer, lending }));
    const worthOf = (lending: Lending): [number, number] => [saved(isp, lending), saved(peer, lending)];
    return {
      peer,
      deal: dealBetween(script, isp, peer),
      proposal: this.proposalBetween(isp, peer),
      worth:
        canShare(script, isp) && canShare(script, peer) ? { even: worthOf("even"), open: worthOf("open") } : undefined,
    };
  }

  proposalBetween(isp: number, peer: number): Dealings["proposal"] {
    const [own, theirs] = [this.proposals.get(`${isp} ${peer}`), this.proposals.get(`${peer} ${isp}`)];
    return own ? { isOwn: true, terms: own } : theirs && { isOwn: false, terms: turned(theirs) };
  }

  private dropProposal(isp: number, peer: number): void {
    this.proposals.delete(`${isp} ${peer}`);
    this.proposals.delete(`${peer} ${isp}`);
  }

  private cachesOf(isp: number, size: string, atNs: number): CachesPlan {
    const changes = this.script.trial(atNs, { ...purchase({ isp, size }, this.script), scheme: "none" });
    return changes.find((change) => change.kind === "equipment")!.caches;
  }

  private isHeld(isp: number, { sizes }: CachesPlan): boolean {
    const sumOf = (each: Float64Array): number => each.reduce((sum, size) => sum + size, 0);
    return sumOf(sizes) === sumOf(this.script.plans[isp]!.caches.sizes);
  }
}

/** More digits would only lengthen the board. */
const short = (amount: number): number => Number(amount.toPrecision(4));
