import { z } from "zod";
import { positiveDuration, section } from "./fields.js";

export const MOST_BANDS = 1000;

function risingList<S extends z.ZodType<number>>(item: S) {
  return z
    .array(item)
    .min(1)
    .max(MOST_BANDS)
    .refine(
      (ends) => ends.every((end, place) => place === 0 || end > ends[place - 1]!),
      "each must be above the one before it.",
    );
}

export const measureSchema = section({
  ranks: risingList(z.int().min(1))
    .optional()
    .describe("Splits the requests by their object's rank: the last rank of each band, such as [10, 100]"),
  times: risingList(positiveDuration)
    .optional()
    .describe("Splits the requests by when they were issued: the end of each band, such as [60s, 120s]"),
  cohorts: z
    .boolean()
    .optional()
    .describe("Whether to follow the downloads of one object that overlap, and count the copies that they fetch"),
});

/** What a run measures beyond the usual. */
export type Measure = z.output<typeof measureSchema>;
