import { z } from "zod";
import { bandwidth, oneOf, positiveDuration } from "../../../../shared/scenario/fields.js";
import { balance, partners, percentage } from "../common/partners.js";

const percentOfLink = percentage("the link's bandwidth");
const load = oneOf(
  (value) => (typeof value === "string" && value.includes("%") ? percentOfLink : bandwidth),
  () => [percentOfLink, bandwidth],
);

export const federatedParameters = z.object({
  partners,
  balance: balance.default("volume").describe("Or share, which lets the ISP with more requests borrow that much more"),
  maxImbalance: z.number().min(0).max(1).default(0.05).describe("How much less than it lends it will take in return"),
  maxLoad: load.prefault("80%").describe("Of lent Data on each peering link: a share of its bandwidth, or a bandwidth"),
  nearby: percentage("the store")
    .prefault("0%")
    .describe("How much of each store keeps its own consumers' hottest names"),
  falsePositives: z.number().min(1e-6).max(0.5).default(0.001).describe("The most that its summary may have"),
  updateInterval: positiveDuration.prefault("20s").describe("The longest that a router holds back news of a store"),
});

export type FederatedParameters = z.output<typeof federatedParameters>;
