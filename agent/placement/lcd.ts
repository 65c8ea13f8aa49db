import { definePlacement } from "./placement.js";

/** Laoutaris, Che and Stavrakakis, "The LCD interconnection of LRU caches and its analysis". */
export const lcd = definePlacement({
  name: "lcd",
  summary: "Leave copy down: only the first router below the source stores the Data.",
  create: () => ({ shouldStore: (data) => data.hopsDown === 1 }),
});
