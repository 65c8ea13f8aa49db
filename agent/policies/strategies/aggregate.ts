import { defineStrategy, type Strategy } from "../../contracts/strategy.js";

/** It has no state, so one serves all routers. */
const AGGREGATE: Strategy = {
  onInterest(interest) {
    if (interest.attempts === 0 || interest.isRetransmission) interest.send();
  },
};

/** The forwarding of Jacobson et al., "Networking Named Content", which the papers on caching assume. */
export const aggregate = defineStrategy({
  name: "aggregate",
  summary: "The default: takes the best next hop. An Interest for a pending name waits, unless it is a retransmission.",
  needs: () => ({ nextHops: "best", outRecords: false }),
  create: () => AGGREGATE,
});
