// What a match and its page say to each other. Amounts are for a month, which a whole match stands for.
import { z } from "zod";
import type { Score } from "../scenario/match.js";

/** Under `even` each lends as much as it borrows, and under `open` there is no limit. A negative `fee` is one received. */
export const termsSchema = z.strictObject({ lending: z.enum(["even", "open"]), fee: z.number().min(-1e12).max(1e12) });
export type Terms = z.output<typeof termsSchema>;
export type Lending = Terms["lending"];

export interface AtlasMatch {
  endNs: number;
  surprisesNs: number[];
  /** The caches on sale, as a scenario writes them. */
  sizes: string[];
  /** What the page's buttons add to a fee. */
  feeStep: number;
}

/** How one ISP stands with one of its peers. All terms are as this ISP sees them. */
export interface Dealings {
  peer: number;
  deal?: Terms | undefined;
  proposal?: { isOwn: boolean; terms: Terms } | undefined;
  /** What a deal is likely to save this ISP and the peer, before any fee. Absent while either has no cache. */
  worth?: Record<Lending, [own: number, theirs: number]> | undefined;
}

export interface Player {
  isBot: boolean;
  /** Its place among the sizes; -1 if it has another. */
  size: number;
  /** For each size: its price, and what the ISP is likely to gain by changing to it, price and all. */
  offers: { price: number; worth: number }[];
  dealings: Dealings[];
}

export interface MatchBoard {
  players: Player[];
  /** The ISP that the host plays. */
  hostIsp?: number | undefined;
  /** The last surprise that has been announced. */
  surprise?: { atNs: number; text: string } | undefined;
  outcome?: Outcome | undefined;
}

export interface Outcome {
  scores: Score[];
  /** Each ISP's score if all peers had shared from the start; absent until that has been played through. */
  cooperation?: number[] | undefined;
  /** How many decisions have yet to be judged. */
  unjudged: number;
  /** Why the rest will not be. */
  fault?: string | undefined;
}

/** A decision that concerned an ISP, and what it made of that ISP's score; null until it has been judged. */
export interface Verdict {
  atNs: number;
  text: string;
  gain: number | null;
}
