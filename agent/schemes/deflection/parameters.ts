import { z } from "zod";
import { positiveDuration } from "../../../shared/scenario/fields.js";

export const optimalParameters = z.object({
  popularity: z.enum(["known", "estimated"]).default("known"),
  method: z.enum(["auto", "ranked", "programme"]).default("auto"),
  /** With more objects than this, the programme places them in bins. */
  bins: z.int().min(1).max(100_000).default(200),
  /** How far above the least delay the programme may stop, as a share of it. */
  gap: z.number().min(0).max(1).default(0.001),
  /** Of the solver's search tree. */
  nodes: z.int().min(1).max(1e9).default(100),
  /** Counters at each ingress, for each object that the caches hold. */
  alpha: z.number().min(1).max(1000).default(1.5),
  /** Between an ingress's reports. */
  interval: positiveDuration.prefault("60s"),
  /** What the counters count over. */
  observe: z.enum(["run", "interval"]).default("run"),
});
export type OptimalParameters = z.output<typeof optimalParameters>;
