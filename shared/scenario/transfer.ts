import { z } from "zod";
import { byType, oneOf, positiveDuration, section } from "./fields.js";

const windowSize = z.int().min(1).max(100_000);
const aimd = byType("window", {
  aimd: section({
    type: z.literal("aimd").describe("A window that grows, and halves on a loss, as TCP's does"),
    max: windowSize.default(256).describe("The most chunks that the window can hold"),
  }),
});
const bareAimd = z.literal("aimd").transform(() => aimd.parse({ type: "aimd" }));
const window = oneOf(
  (value) => {
    if (typeof value === "number") return windowSize;
    return value === "aimd" ? bareAimd : aimd;
  },
  () => [windowSize, bareAimd, aimd],
);

export const transferSchema = section({
  window: window.prefault(1).describe("How many chunks of an object a consumer asks for at once: a number, or `aimd`"),
  timeout: positiveDuration
    .optional()
    .describe("How long a consumer waits before it asks again, at most the lifetime; by default the lifetime"),
  tries: z
    .int()
    .min(1)
    .max(1000)
    .optional()
    .describe(
      "How often a consumer asks before it gives up; by default 1, or 4 with chunks or a strategy such as `multicast`",
    ),
});

/** How consumers fetch. */
export type Transfer = Required<z.output<typeof transferSchema>>;
