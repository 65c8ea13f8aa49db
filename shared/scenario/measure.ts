import { z } from "zod";
import { positiveDuration, section } from "./fields.js";

export const MOST_BANDS = 1000;

function bandEnds<S extends z.ZodType<number>>(end: S) {
  return z
    .array(end)
    .min(1)
    .max(MOST_BANDS)
    .transform((ends): number[] => [...new Set(ends)].sort((a, b) => a - b));
}

export const measureSchema = section({
  ranks: bandEnds(z.int().min(1))
    .optional()
    .describe(
      "Splits the requests into bands by their object's rank. It lists each band's last rank, such as `[10, 100]`",
    ),
  times: bandEnds(positiveDuration)
    .optional()
    .describe(
      "Splits the requests into bands by when they were issued. It lists each band's end, such as `[60s, 120s]`",
    ),
  cohorts: z
    .boolean()
    .optional()
    .describe("Whether to measure what overlapping downloads of one object share. It needs `catalog.chunk`"),
});

/** What a run measures beyond the usual. */
export type Measure = z.output<typeof measureSchema>;
