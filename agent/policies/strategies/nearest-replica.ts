import { z } from "zod";
import { positiveDuration } from "../../../shared/scenario/fields.js";
import { defineStrategy, type PendingInterest, type Strategy } from "../../contracts/strategy.js";

const EXPLORING = "exploring";
type Entry = PendingInterest<typeof EXPLORING>;

function stopExploring(interest: Entry): void {
  interest.state = undefined;
  interest.send();
}

/**
 * NRR′ in Rossini and Rossi, "Coupling Caching and Forwarding: Benefits, Analysis, and Implementation" (ICN 2014): a
 * flood of bounded scope. It starts where the Interest enters the ISP, and the first Data to come back is taken.
 */
export const nearestReplica = defineStrategy({
  name: "nearest-replica",
  summary: "Asks all caches within `hops` links first, and takes the best next hop if none has the Data.",
  parameters: z.object({
    hops: z.int().min(1).max(16).default(2).describe("How many links away it looks"),
    wait: positiveDuration
      .prefault("200ms")
      .describe("How long it waits at most for the caches' answers, as packets may be lost"),
  }),
  create: ({ hops, wait }, router): Strategy<typeof EXPLORING> => ({
    onInterest(interest) {
      const { attempts, isRetransmission, isScout, entersIsp, isBound, neighbours } = interest;
      if (attempts > 0 && !isRetransmission) return;
      if (isScout) for (const neighbour of interest.nextHops) interest.send(neighbour);
      else if (attempts > 0 || !entersIsp || isBound || neighbours.length === 0) stopExploring(interest);
      else {
        for (const neighbour of neighbours) interest.scout(neighbour, hops);
        interest.state = EXPLORING;
        interest.setTimer(wait, 0);
        router.count("explorations");
      }
    },
    onData({ state, isLate }) {
      if (state === EXPLORING && !isLate) router.count("replicasFound");
    },
    onNack(interest) {
      if (interest.state === EXPLORING && !interest.isAwaited) stopExploring(interest);
    },
    onTimer(_, interest) {
      if (interest?.state === EXPLORING) stopExploring(interest);
    },
  }),
});
