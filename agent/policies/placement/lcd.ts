import { definePlacement } from "../../contracts/placement.js";

/** Laoutaris, Che and Stavrakakis, "The LCD interconnection of LRU caches and its analysis". */
export const lcd = definePlacement({
  name: "lcd",
  summary: "Leave copy down: only the first store below the source keeps the Data.",
  create: () => ({ shouldStore: (data) => !data.isCopied }),
});
