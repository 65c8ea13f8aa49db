import { z } from "zod";
import { definePlacement, type PassingData } from "../../contracts/placement.js";

export function timeWindow(byDefault: number): z.ZodDefault<z.ZodNumber> {
  return z
    .number()
    .positive()
    .default(byDefault)
    .describe("The paper's T_tw: how many times as long as one store the whole path should keep Data");
}

/** How many copies the rest of the path can afford, if every router on it has a store like this one. */
export function timesIn({ pathHops: x, hopsDown: y }: PassingData, window: number): number {
  return (x - y + 1) / window;
}

/** Psaras, Chai and Pavlou, "Probabilistic In-Network Caching for Information-Centric Networks". */
export const probcache = definePlacement({
  name: "probcache",
  summary:
    "Stores with the probability `(x - y + 1) / window × y / x`, at y of the x links from the source to the consumer.",
  parameters: z.object({ window: timeWindow(10) }),
  create: ({ window }, router) => ({
    shouldStore: (data) => router.random() <= (timesIn(data, window) * data.hopsDown) / data.pathHops,
  }),
});
