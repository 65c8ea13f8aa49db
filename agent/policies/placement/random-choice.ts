import { definePlacement } from "../../contracts/placement.js";

const STORED = -1;

/** As in Saino, Psaras and Pavlou, "Icarus: a Caching Simulator for Information Centric Networking". */
export const randomChoice = definePlacement({
  name: "random-choice",
  summary: "In each ISP, one store on the way back is drawn to keep the Data.",
  create: (_, router) => ({
    // The mark counts the stores from here down to the consumer.
    onInterest: (interest) => {
      if (router.capacity > 0) interest.mark++;
    },
    // Taking it with chance 1/n, then 1/(n - 1), and so on, gives each of n stores 1/n.
    shouldStore: (data) => {
      if (data.mark === STORED || router.random() * data.interestMark >= 1) return false;
      data.mark = STORED;
      return true;
    },
  }),
});
