import { z } from "zod";
import { cacheSchema } from "./cache.js";
import { demandSchema } from "./demand.js";
import { capacity, duration, label, money, orNone, positiveDuration, section } from "./fields.js";
import type { PolicyNames } from "./policy.js";

const LEAST_PLAYERS = 2;
const MOST_PLAYERS = 32;
const PLAYERS = `a match has ${LEAST_PLAYERS} to ${MOST_PLAYERS} players.`;

const bot = section({
  size: capacity.optional().describe("The one of `sizes` that the bot buys. Without one, it follows the estimates"),
  shares: z.boolean().default(true).describe("Whether the bot makes deals"),
});

export function matchSchema(policies: PolicyNames) {
  const surprise = section({
    at: duration.describe("When the surprise comes, counted from the start of the run"),
    text: z.string().trim().min(1).max(200).describe("What the players are told"),
    cache: cacheSchema(policies).optional().describe("The keys of every ISP's cache that change"),
    demand: demandSchema.optional().describe("The keys of every ISP's demand that change"),
    outage: positiveDuration.optional().describe("How long every ISP is without transit"),
  });
  return section({
    players: z
      .int()
      .min(LEAST_PLAYERS, PLAYERS)
      .max(MOST_PLAYERS, PLAYERS)
      .optional()
      .describe("In place of `isps` and `links`: so many copies of `defaults`, which peer in a ring"),
    peering: section({
      at: z
        .array(label)
        .length(2, "expected two routers, such as [r2, r3].")
        .default(["r1", "r1"])
        .describe("An ISP's routers towards the next ISP and the one before; by default both are `r1`"),
      delay: duration.prefault("5ms").describe("The one-way delay"),
    })
      .prefault({})
      .describe("The links of that ring"),
    sizes: z
      .array(capacity)
      .min(2)
      .max(12)
      .optional()
      .describe("The caches on sale, each as an ISP's total; by default 0, and ¼ to 4 times the first ISP's"),
    income: money.default(0).describe("What each ISP earns in a whole match"),
    penalties: section({
      waiting: money.default(0).describe("For each hour that consumers wait for their Data"),
      failure: money.default(0).describe("For each request that fails"),
    })
      .prefault({})
      .describe("What slow and failed requests cost"),
    surprises: z.array(surprise).max(20).default([]).describe("Changes for all ISPs, each announced 10 s before"),
    bots: orNone(z.array(bot).min(1))
      .prefault([{}])
      .describe(
        "How bots play the empty seats, or `none`. The list is dealt to the ISPs in turn; by default one bot for all",
      ),
  });
}
export type MatchSpec = z.output<ReturnType<typeof matchSchema>>;

/** An ISP's account of a match. `score` is `income` less all the rest. */
export interface Score {
  score: number;
  income: number;
  transit: number;
  caches: number;
  /** What it has paid its partners, less what they have paid it. */
  fees: number;
  /** The penalties. */
  waiting: number;
  failures: number;
}
