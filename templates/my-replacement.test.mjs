import assert from "node:assert/strict";
import { test } from "node:test";
import { simulate } from "./simulate.mjs";

test("a hit saves an entry", async () => {
  const cache = { size: 2, replacement: "my-replacement" };
  // c displaces b, so the last request finds a.
  const { totals } = await simulate("my-replacement.ts", { cache }, ["r1 a", "r1 b", "r1 a", "r1 c", "r1 a"]);
  assert.equal(totals.cacheHits, 2);
});
