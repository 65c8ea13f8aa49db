import { KeyError } from "../../shared/base/errors.js";
import type { IspPlan, Settings } from "../../shared/plan/plan.js";
import type { MatchSpec } from "../../shared/scenario/match.js";

/** What one ISP pays a peer for a month, from this time until the next fee between the two. */
export interface Fee {
  timeNs: number;
  payer: number;
  payee: number;
  monthly: number;
}

export interface WorldMatch {
  rules: MatchSpec;
  /** In order of time. A live run adds to them as it goes. */
  fees: readonly Fee[];
}

/** Refuses what a score would leave out, or could not build up second by second. */
export function checkMatch({ surprises }: MatchSpec, plans: readonly IspPlan[], { durationNs }: Settings): void {
  if (!Number.isFinite(durationNs)) throw new KeyError(["match"], "needs a length. Set run.duration.");
  const late = surprises.findIndex(({ at }) => at >= durationNs);
  if (late >= 0)
    throw new KeyError(["match", "surprises", late, "at"], "is not before run.duration. Move it, or remove it.");
  for (const { name, isPrivate, borders } of plans) {
    if (isPrivate) throw new KeyError(["isps", name, "private"], "cannot be in a match, whose scores all can see.");
    for (const { relation, price, neighbourName } of borders) {
      if (relation === "transit" && !(price && "perGB" in price))
        throw new KeyError(["isps", name, "transit"], "needs a price by volume in a match, such as { perGB: 0.02 }.");
      if (relation !== "transit" && (relation !== "peer" || price)) {
        const problem = `in a match, ISPs are peers whose deals say who pays. Join ${name} and ${neighbourName} by peers, with no price.`;
        throw new KeyError(["links"], problem);
      }
    }
  }
}
