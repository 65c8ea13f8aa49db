import { definePlacement } from "../../contracts/placement.js";

/** Fayazbakhsh and others, "Less Pain, Most of the Gain: Incrementally Deployable ICN". */
export const edge = definePlacement({
  name: "edge",
  summary: "The consumer's router stores the Data, and so does the first store that the Interest met in the ISP.",
  create: (_, router) => ({
    onInterest: (interest) => {
      if (router.capacity > 0) interest.mark++;
    },
    // A consumer may have waited on an Interest that came from further down.
    shouldStore: (data) => data.interestMark === 1 || data.toConsumer,
  }),
});
