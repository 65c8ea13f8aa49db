import { definePlacement } from "../../contracts/placement.js";

/** Chai, He, Psaras and Pavlou, "Cache 'Less for More' in Information-Centric Networks". */
export const hvc = definePlacement({
  name: "hvc",
  summary: "Highest-value caching: in each ISP, the stores of the highest betweenness on the way back keep the Data.",
  create: (_, router) => ({
    onInterest: (interest) => {
      if (router.capacity > 0) interest.mark = Math.max(interest.mark, router.betweenness);
    },
    shouldStore: (data) => {
      // The source has marked the Interest too, but is no candidate. So the first store below it sets the value that
      // the Data carries, and makes it negative to say so.
      if (data.mark >= 0) data.mark = -1 - data.interestMark;
      return -1 - router.betweenness <= data.mark;
    },
  }),
});
