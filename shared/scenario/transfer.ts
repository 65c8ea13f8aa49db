import { z } from "zod";
import { byType, oneOf, positiveDuration, section } from "./fields.js";

const windowSize = z.int().min(1).max(100_000);
const aimd = byType("window", { aimd: section({ type: z.literal("aimd"), max: windowSize.default(256) }) });
const window = oneOf((value) => {
  if (typeof value === "number") return windowSize;
  return value === "aimd" ? z.literal("aimd").transform(() => aimd.parse({ type: "aimd" })) : aimd;
});

export const transferSchema = section({
  window: window.default(1),
  timeout: positiveDuration.optional(),
  tries: z.int().min(1).max(1000).optional(),
});

/** How consumers fetch. */
export type Transfer = Required<z.output<typeof transferSchema>>;
