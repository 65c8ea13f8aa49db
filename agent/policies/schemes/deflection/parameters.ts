import { z } from "zod";
import { positiveDuration } from "../../../../shared/scenario/fields.js";

export const optimalParameters = z.object({
  popularity: z.enum(["known", "estimated"]).default("known").describe("Or estimated, from counters at each ingress"),
  method: z.enum(["auto", "ranked", "programme"]).default("auto").describe("Or ranked, or programme"),
  bins: z.int().min(1).max(100_000).default(200).describe("With more objects, the programme places them in bins"),
  gap: z.number().min(0).max(1).default(0.001).describe("The share above the least delay at which the solver may stop"),
  nodes: z.int().min(1).max(1e9).default(100).describe("The most nodes in one of the solver's searches"),
  alpha: z.number().min(1).max(1000).default(1.5).describe("Counters at each ingress, for each object in the caches"),
  interval: positiveDuration.prefault("60s").describe("Between an ingress's reports"),
  observe: z.enum(["run", "interval"]).default("run").describe("Or interval, which clears the counters at each report"),
});
export type OptimalParameters = z.output<typeof optimalParameters>;

export const cachParameters = z.object({
  delivery: z
    .enum(["symmetric", "asymmetric", "multicast", "hybrid-am", "hybrid-sm"])
    .default("symmetric")
    .describe("How a miss is fetched. Or asymmetric, multicast, hybrid-am, hybrid-sm"),
  stretch: z
    .number()
    .min(0)
    .max(1)
    .default(0.2)
    .describe("Under hybrid-am, a copy goes less than this share of the diameter"),
});
export type CachParameters = z.output<typeof cachParameters>;
