import { z } from "zod";
import { formatCount, NS_PER_SECOND } from "../base/units.js";
import { namedOrMapping, oneOrList, positiveDuration, section } from "./fields.js";

/** With fewer, a request might find no object alive. With more, their list outgrows memory. */
const LEAST_ALIVE = 50;
const MOST_ALIVE = 5e6;

const alpha = z.number().min(0).max(20).describe("The exponent: the higher, the more the first ranks are asked for");

const shotNoise = section({
  type: z.literal("shot-noise").describe("Objects come and go, and each spreads its requests over its life"),
  births: z.number().positive().describe("The new objects per second, as a Poisson process"),
  lifespan: oneOrList(positiveDuration, z.array(positiveDuration).min(1).max(20)).describe(
    "An object's lifetime, or a list from which each object draws one",
  ),
  shape: z
    .number()
    .gt(1)
    .default(2)
    .describe(
      "The shape of the Pareto distribution of the objects' volumes of requests. A lower one makes them more uneven",
    ),
}).transform((noise, context) => {
  const meanLifespanNs = noise.lifespan.reduce((sum, ns) => sum + ns) / noise.lifespan.length;
  const alive = (noise.births * meanLifespanNs) / NS_PER_SECOND;
  if (alive < LEAST_ALIVE || alive > MOST_ALIVE) {
    const message =
      `births times the mean lifespan is the number of objects alive at a time, here ${formatCount(Math.floor(alive))}. ` +
      `Bring it between ${LEAST_ALIVE} and ${formatCount(MOST_ALIVE)}.`;
    context.addIssue({ code: "custom", message });
  }
  return noise;
});
export type ShotNoiseSpec = z.output<typeof shotNoise>;

export const popularity = namedOrMapping("popularity", {
  zipf: section({ type: z.literal("zipf").describe("Rank k is asked for in proportion to k^-alpha"), alpha }),
  "zipf-mandelbrot": section({
    type: z.literal("zipf-mandelbrot").describe("Rank k is asked for in proportion to (k + q)^-alpha"),
    alpha,
    q: z.number().min(0).max(1e6).describe("The shift of each rank, which makes the first ranks more alike"),
  }),
  weibull: section({
    type: z.literal("weibull").describe("Ranks up to x have the share 1 - exp(-(x / scale)^shape)"),
    shape: z
      .number()
      .min(0.01)
      .max(1, "must be at most 1: above that, rank 1 is not the most popular.")
      .describe("The distribution's shape, at most 1. A lower one gives a longer tail"),
    scale: z.number().min(0.01).max(1e15).describe("The rank up to which 63% of the requests go"),
  }),
  uniform: section({ type: z.literal("uniform").describe("All objects are equally popular") }),
  "shot-noise": shotNoise,
});
export type Popularity = z.output<typeof popularity>;
