import { z } from "zod";
import { definePlacement, type PassingData } from "../../contracts/placement.js";
import { timesIn, timeWindow } from "./probcache.js";

/** (y / x)^x, multiplied out because the bits of a power differ between versions of Node. */
function cacheWeight({ pathHops: x, hopsDown: y }: PassingData): number {
  let weight = 1;
  for (let factors = 0; factors < x; factors++) weight *= y / x;
  return weight;
}

/** Psaras, Chai and Pavlou, "In-Network Cache Management and Resource Allocation for Information-Centric Networks". */
export const probcachePlus = definePlacement({
  name: "probcache-plus",
  summary: "Like `probcache`, with `(y / x)^x` in place of `y / x`.",
  parameters: z.object({ window: timeWindow(5) }),
  create: ({ window }, router) => ({
    shouldStore: (data) => router.random() <= timesIn(data, window) * cacheWeight(data),
  }),
});
