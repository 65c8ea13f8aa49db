import { definePlacement } from "../../contracts/placement.js";

export const lce = definePlacement({
  name: "lce",
  summary: "Leave copy everywhere: every router on the way back stores the Data.",
  create: () => ({ shouldStore: () => true }),
});
