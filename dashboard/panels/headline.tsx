import type { JSX } from "preact";
import { plural } from "../../shared/base/units.js";
import { MOST_FAILED } from "../../shared/live/page.js";
import type { Run } from "../state/connection.js";
import { areSharing, costOf, hasPrices, percent } from "../state/figures.js";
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

/** It comes before all else, as a bill falls when requests fail. */
function failureOf({ atlas, frame, board }: Run): string | undefined {
  const failing = [...frame.isps.entries()].filter(([, { failedRatio }]) => failedRatio > MOST_FAILED);
  const [isp, worst] = failing.sort(([, a], [, b]) => b.failedRatio - a.failedRatio)[0] ?? [];
  if (!worst || board.phase === "finished") return undefined;
  const others = failing.length > 1 ? `, and some in ${plural(failing.length - 1, "other ISP")}` : "";
  return `${percent(worst.failedRatio)} of the requests in ${atlas.isps[isp!]!.name} fail${others}.`;
}

export function Headline(run: Run): JSX.Element {
  const isBilled = hasPrices(run.atlas);
  const { isps, saving } = run.frame;
  const failure = failureOf(run);
  return (
    <section class="headline" aria-label="Summary">
      <div>
        <h2 aria-live="polite" class={failure ? "failing" : ""}>
          {failure ?? storyOf(run)}
        </h2>
        <p>
          Routers cache what passes through. What an internet provider (ISP) lacks, it{" "}
          <b class="transit">buys from the Internet</b>, unless it can <b class="peering">get it from a neighbour</b>.
        </p>
      </div>
      <p class="total">
        <span>
          {isBilled ? "All transit bills per month" : "All transit"}
          {failure ? ", without what fails" : saving !== 0 && ", against the start"}
        </span>
        <b class={failure ? "void" : ""}>{costOf(isps, isBilled, run.atlas)}</b>
        <Saving saving={saving} />
      </p>
    </section>
  );
}
