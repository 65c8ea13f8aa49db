import { definePlacement } from "../../contracts/placement.js";

/** Ioannou, "Enhancing Network Performance and Consumer Experience in Named Data Networking", 2.2.1. */
export const lcl = definePlacement({
  name: "lcl",
  summary: "Leave copy last: only the consumer's router stores the Data.",
  create: () => ({ shouldStore: (data) => data.toConsumer }),
});
