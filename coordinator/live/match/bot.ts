import type { AtlasMatch, Dealings, Terms } from "../../../shared/live/match.js";
import { areSame } from "./decisions.js";
import type { Market, Move } from "./market.js";

/** A bot answers at every turn, but takes a step of its own only at every so many, which leaves people time to be quicker. */
const TURNS_PER_STEP = 10;
/** After a proposal it leaves that peer in peace for so many turns. */
const PATIENCE_TURNS = 30;
/** The part of what a deal is worth to both that it wants before it agrees, and below which it ends the deal. */
const WANTED_PART = 0.35;
const LEAST_PART = 0.2;
const EVEN_SWAP: Terms = { lending: "even", fee: 0 };

export interface BotStyle {
  /** Its place among the sizes. Without one, the bot goes towards the size that promises most. */
  size: number | undefined;
  shares: boolean;
}

/** Plays one seat. It sees what a player's page shows and nothing else, and its moves follow from that alone. */
export class Bot {
  private readonly proposedAtTurn = new Map<number, number>();

  constructor(
    private readonly isp: number,
    private readonly peers: readonly number[],
    private readonly style: BotStyle,
    private readonly market: Market,
    private readonly match: AtlasMatch,
  ) {}

  /** Each move must be made before the next is asked for. Turns count from 1. */
  *moves(turn: number, atNs: number): Generator<Move> {
    const { isp, market, style } = this;
    const isStep = turn % TURNS_PER_STEP === 0;
    if (isStep || (turn === 1 && style.size !== undefined)) {
      const size = this.nextSize(atNs);
      if (size !== undefined) yield { isp, size: this.match.sizes[size]! };
    }
    for (const peer of this.peers) {
      const proposal = market.proposalBetween(isp, peer);
      if (proposal?.isOwn === false)
        yield { isp, peer, terms: this.answer(proposal.terms, market.dealings(isp, peer)) };
      if (!isStep) continue;
      const { deal, worth } = market.dealings(isp, peer);
      if (deal && !(style.shares && worth && isFair(deal, worth, LEAST_PART))) {
        if (market.proposalBetween(isp, peer)) yield { isp, peer, terms: undefined };
        yield { isp, peer, terms: undefined };
      } else if (!deal && !proposal && worth && style.shares && this.mayPropose(peer, turn)) {
        this.proposedAtTurn.set(peer, turn);
        yield { isp, peer, terms: EVEN_SWAP };
      }
    }
  }

  private nextSize(atNs: number): number | undefined {
    const { size: held, offers } = this.market.cachesFor(this.isp, atNs);
    if (this.style.size !== undefined) return this.style.size === held ? undefined : this.style.size;
    const best = offers.reduce((most, { worth }, size) => (worth > offers[most]!.worth ? size : most), 0);
    if (offers[best]!.worth < this.match.feeStep) return undefined;
    return held < 0 ? best : held + Math.sign(best - held);
  }

  private mayPropose(peer: number, turn: number): boolean {
    return turn >= (this.proposedAtTurn.get(peer) ?? -PATIENCE_TURNS) + PATIENCE_TURNS;
  }

  /** The same terms to accept. It meets others with a fee that halves the gain, if that leaves it no worse off than now. */
  private answer(terms: Terms, { deal, worth }: Dealings): Terms | undefined {
    if (!this.style.shares || !worth) return undefined;
    const gainOf = ({ lending, fee }: Terms): number => worth[lending][0] - fee;
    const isGood = (each: Terms): boolean =>
      isFair(each, worth, WANTED_PART) && (!deal || gainOf(each) >= gainOf(deal));
    if (isGood(terms)) return terms;
    const [own, theirs] = worth[terms.lending];
    const { feeStep } = this.match;
    const counter = { lending: terms.lending, fee: feeStep * Math.floor((own - theirs) / 2 / feeStep) };
    return isGood(counter) && !areSame(counter, deal) ? counter : undefined;
  }
}

/** An even swap without a fee always is. */
function isFair(terms: Terms, worth: NonNullable<Dealings["worth"]>, part: number): boolean {
  const [own, theirs] = worth[terms.lending];
  return areSame(terms, EVEN_SWAP) || own - terms.fee >= part * (own + theirs);
}
