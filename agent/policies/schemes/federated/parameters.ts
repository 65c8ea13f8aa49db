import { z } from "zod";
import { bandwidth, oneOf, positiveDuration } from "../../../../shared/scenario/fields.js";
import { balance, partners, peerChoice, percentage } from "../common/partners.js";

const percentOfLink = percentage("the link's bandwidth");
const load = oneOf(
  (value) => (typeof value === "string" && value.includes("%") ? percentOfLink : bandwidth),
  () => [percentOfLink, bandwidth],
);

export const federatedParameters = z.object({
  partners,
  balance: balance
    .default("volume")
    .describe("`volume` evens out the bytes lent. `share` lets the ISP with more requests borrow proportionally more"),
  maxImbalance: z
    .number()
    .min(0)
    .max(1)
    .default(0.05)
    .describe("The share by which the ISP may get back less than it lends"),
  openTo: peerChoice
    .prefault("none")
    .describe("The partners with which `maxImbalance` does not hold, if they list this ISP here too"),
  maxLoad: load
    .prefault("80%")
    .describe("The most that lent Data may load a peering link: a share of it, or a bandwidth"),
  nearby: percentage("the store")
    .prefault("0%")
    .describe("The share of each store that keeps its own consumers' most popular names, for a shorter delay"),
  falsePositives: z
    .number()
    .min(1e-6)
    .max(0.5)
    .default(0.001)
    .describe("The highest rate of false positives in the ISP's summary"),
  updateInterval: positiveDuration
    .prefault("20s")
    .describe("The longest that a router holds back changes to the summary"),
});

export type FederatedParameters = z.output<typeof federatedParameters>;
