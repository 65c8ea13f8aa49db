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
  shared: sharedPart.prefault("80%").describe("How much of each store is advertised, as a share or a capacity (K)"),
  advertiseInterval: positiveDuration.prefault("100ms").describe("How often a router advertises changes (T_intra)"),
  negotiateInterval: positiveDuration
    .prefault("100ms")
    .describe("How often a border router makes or withdraws offers (T_inter)"),
  reportInterval: positiveDuration
    .prefault("1s")
    .describe("How often routers report their requests to the border routers"),
  offerShare: z
    .number()
    .positive()
    .max(1)
    .default(0.02)
    .describe("The share of requests that one offer covers (P_sum)"),
  offerStep: z.number().min(0.001).max(1).default(0.005).describe("How much less is offered after a refusal (Δ_P)"),
  offerTolerance: z.number().min(0).max(1).default(0.001).describe("How far an offer may be from its share (α)"),
  maxImbalance: z
    .number()
    .min(0)
    .max(1)
    .default(0.05)
    .describe("How far two partners' shares of answered requests may differ (P_th)"),
  balance: balance
    .default("share")
    .describe("`share` evens out those shares. `volume` evens out the bytes lent, if either partner asks for it"),
  acknowledgements: z
    .enum(["each", "merged"])
    .default("each")
    .describe("Whether `each` router's acknowledgement travels alone, or they are `merged` on the way"),
});

export type SharingParameters = z.output<typeof sharingParameters>;
