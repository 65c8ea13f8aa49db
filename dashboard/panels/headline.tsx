import type { JSX } from "preact";
import { plural } from "../../shared/base/units.js";
import type { Run } from "../state/connection.js";
import { areSharing, costOf, hasPrices } from "../state/figures.js";
import { Saving } from "./parts.js";

/** What is going on, for someone who has never heard of NDN. */
function storyOf({ board, frame, role }: Run): string {
  const pairs = frame.peerings.length;
  const sharing = frame.peerings.filter(({ a, b }) => areSharing(board, a, b)).length;
  if (board.phase === "finished") return "The run has finished. Download the replay to repeat it, to the byte.";
  if (pairs === 0) return "The more its caches answer, the less an ISP has to buy.";
  if (sharing > 0)
    return `${sharing} of ${plural(pairs, "pair")} of neighbours ${sharing === 1 ? "shares" : "share"} caches, and what they swap is free.`;
  return `Nobody shares caches yet. ${role.kind === "spectator" ? "Watch the bill when they do." : "Propose it, and watch the bill."}`;
}

export function Headline(run: Run): JSX.Element {
  const isBilled = hasPrices(run.atlas);
  const { text, saving } = costOf(run.frame.isps, isBilled);
  return (
    <section class="headline" aria-label="Summary">
      <div>
        <h2 aria-live="polite">{storyOf(run)}</h2>
        <p>
          Routers cache what passes through. What an internet provider (ISP) lacks, it{" "}
          <b class="transit">buys from the Internet</b>, unless it can <b class="peering">get it from a neighbour</b>.
        </p>
      </div>
      <p class="total">
        <span>
          {isBilled ? "All transit bills per month" : "All transit"}
          {saving !== 0 && ", against the start"}
        </span>
        <b>{text}</b>
        <Saving saving={saving} />
      </p>
    </section>
  );
}
