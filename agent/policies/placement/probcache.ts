import { z } from "zod";
import { definePlacement, type PassingData } from "../../contracts/placement.js";

export function timeWindow(byDefault: number): z.ZodDefault<z.ZodNumber> {
  return z
    .number()
    .positive()
    .default(byDefault)
    .describe("T_tw: the time for which a path should keep Data, where one store keeps it for 1");
}

/** How many copies the rest of the path can afford, if every router on it has a store like this one. */
export function timesIn({ pathHops: x, hopsDown: y }: PassingData, window: number): number {
  return (x - y + 1) / window;
}

/** Psaras, Chai and Pavlou, "Probabilistic In-Network Caching for Information-Centric Networks". */
export const probcache = definePlacement({
  name: "probcache",
  summary: "Stores by chance, weighing the caches left on the path against nearness to the consumer.",
  parameters: z.object({ window: timeWindow(10) }),
  create: ({ window }, router) => ({
    shouldStore: (data) => router.random() <= (timesIn(data, window) * data.hopsDown) / data.pathHops,
  }),
});
