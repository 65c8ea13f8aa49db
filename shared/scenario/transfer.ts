import { z } from "zod";
import { byType, oneOf, positiveDuration, section } from "./fields.js";

const windowSize = z.int().min(1).max(100_000);
const aimd = byType("window", {
  aimd: section({
    type: z.literal("aimd").describe("A window that grows, and halves on a loss, as TCP's does"),
    max: windowSize.default(256).describe("The largest that it gets"),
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
  window: window.prefault(1).describe("How many of an object's chunks a consumer asks for at once: a number, or aimd"),
  timeout: positiveDuration
    .optional()
    .describe("When a consumer asks again; by default, and at most, the Interest's lifetime"),
  tries: z
    .int()
    .min(1)
    .max(1000)
    .optional()
    .describe("How often it asks in all; by default 1, or 4 with chunks or a strategy that needs it"),
});

/** How consumers fetch. */
export type Transfer = Required<z.output<typeof transferSchema>>;
