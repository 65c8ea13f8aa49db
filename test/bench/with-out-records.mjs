// The default strategy, but without its declaration that it needs no out-records.
import { defineStrategy } from "cachefed";

export default defineStrategy({
  name: "with-out-records",
  needs: () => ({ nextHops: "best" }),
  create: () => ({
    onInterest(interest) {
      if (interest.attempts === 0 || interest.isRetransmission) interest.send();
    },
  }),
});
