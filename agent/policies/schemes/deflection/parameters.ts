import { z } from "zod";
import { positiveDuration } from "../../../../shared/scenario/fields.js";

export const optimalParameters = z.object({
  popularity: z
    .enum(["known", "estimated"])
    .default("known")
    .describe("Whether popularity is `known` before the run, or `estimated` by the routers"),
  method: z
    .enum(["auto", "ranked", "programme"])
    .default("auto")
    .describe("How objects are assigned to caches: `auto`, `ranked` or `programme`"),
  bins: z
    .int()
    .min(1)
    .max(100_000)
    .default(200)
    .describe("Above this many objects, the programme places them in groups"),
  gap: z
    .number()
    .min(0)
    .max(1)
    .default(0.001)
    .describe("How far above the least delay the solver may stop, as a share"),
  nodes: z.int().min(1).max(1e9).default(100).describe("The most nodes in one search of the solver"),
  alpha: z
    .number()
    .min(1)
    .max(1000)
    .default(1.5)
    .describe("How many counters an ingress has, for each object that the caches hold"),
  interval: positiveDuration.prefault("60s").describe("How often an ingress reports its counters"),
  observe: z
    .enum(["run", "interval"])
    .default("run")
    .describe("Whether counters cover the whole `run`, or only the last `interval`, to follow a changing demand"),
});
export type OptimalParameters = z.output<typeof optimalParameters>;

export const cachParameters = z.object({
  delivery: z
    .enum(["symmetric", "asymmetric", "multicast", "hybrid-am", "hybrid-sm"])
    .default("symmetric")
    .describe("How a miss is fetched: symmetric, asymmetric, multicast, hybrid-am or hybrid-sm"),
  stretch: z
    .number()
    .min(0)
    .max(1)
    .default(0.2)
    .describe("Under hybrid-am, a copy is sent only if its way is shorter than this share of the ISP's diameter"),
});
export type CachParameters = z.output<typeof cachParameters>;
