import { z } from "zod";
import { capacity, oneOf, positiveDuration } from "../../../../shared/scenario/fields.js";
import { balance, partners, percentage } from "../common/partners.js";

const percentOfStore = percentage("the store");
const sharedPart = oneOf(
  (value) => (typeof value === "string" && value.includes("%") ? percentOfStore : capacity),
  () => [percentOfStore, capacity],
);

export const sharingParameters = z.object({
  partners,
  shared: sharedPart.prefault("80%").describe("K: how much of each store is advertised, as a share or a capacity"),
  advertiseInterval: positiveDuration.prefault("100ms").describe("T_intra: how often a router advertises changes"),
  negotiateInterval: positiveDuration
    .prefault("100ms")
    .describe("T_inter: how often an edge router offers or withdraws"),
  reportInterval: positiveDuration.prefault("1s").describe("How often routers report requests to the edge routers"),
  offerShare: z.number().positive().max(1).default(0.02).describe("P_sum: the share of requests that an offer covers"),
  offerStep: z.number().min(0.001).max(1).default(0.005).describe("Δ_P: how much less is offered after a refusal"),
  offerTolerance: z.number().min(0).max(1).default(0.001).describe("α: how far an offer may be from its share"),
  maxImbalance: z.number().min(0).max(1).default(0.05).describe("P_th: how far two partners' shares may differ"),
  balance: balance.default("share").describe("Or volume, which evens out the bytes that partners lend each other"),
  acknowledgements: z
    .enum(["each", "merged"])
    .default("each")
    .describe("Or merged, into one for each link of the tree"),
});

export type SharingParameters = z.output<typeof sharingParameters>;
