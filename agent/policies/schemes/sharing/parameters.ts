import { z } from "zod";
import { capacity, label, oneOf, positiveDuration, scalar, show } from "../../../../shared/scenario/fields.js";

const partners = oneOf((value) => {
  if (Array.isArray(value)) return z.array(label);
  if (value === "all" || value === "none") return z.enum(["all", "none"]);
  return `expected all, none or a list of peers such as [B, C], found ${show(value)}.`;
});

const percentOfStore = scalar("a share of the store from 0% to 100%, such as 80%", (value) => {
  const amount = Number(/^(\d+(?:\.\d+)?)\s*%$/.exec(String(value).trim())?.[1]);
  return amount <= 100 ? { amount, unit: "percent" as const } : undefined;
});

const sharedPart = oneOf((value) => (typeof value === "string" && value.includes("%") ? percentOfStore : capacity));

export const sharingParameters = z.object({
  partners: partners.prefault("all").describe("The peers to share with: all, none or a list"),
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
});

export type SharingParameters = z.output<typeof sharingParameters>;
