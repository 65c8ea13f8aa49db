import { z } from "zod";
import { definePlacement } from "../../contracts/placement.js";

/**
 * Sourlas, Paschos, Flegkas and Tassiulas, "Caching in Content-Based Publish/Subscribe Systems", as defined in
 * Ioannou, "Enhancing Network Performance and Consumer Experience in Named Data Networking", 2.2.1 and 2.3.2.5.
 */
export const lcl = definePlacement({
  name: "lcl",
  summary:
    "Leave copy last: only the consumer's router stores the Data. With `passing`, every router that has consumers does.",
  parameters: z.object({
    passing: z.boolean().default(false).describe("Whether a router with consumers also stores Data meant for others"),
  }),
  create: ({ passing }, router) =>
    passing ? { shouldStore: () => router.hasConsumers } : { shouldStore: (data) => data.toConsumer },
});
