import { definePlacement } from "../../contracts/placement.js";

export const none = definePlacement({
  name: "none",
  summary: "Stores nothing.",
  create: () => ({ shouldStore: () => false }),
});
