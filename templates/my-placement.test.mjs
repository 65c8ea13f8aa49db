import assert from "node:assert/strict";
import { test } from "node:test";
import { simulate } from "./simulate.mjs";

test("an object is stored when it is asked for the third time", async () => {
  const cache = { size: 10, placement: { type: "my-placement", times: 3 } };
  const { totals } = await simulate("my-placement.ts", { cache }, ["r1 a", "r1 a", "r1 a", "r1 a", "r1 b"]);
  assert.equal(totals.originFetches, 4);
  assert.equal(totals.cacheHits, 1);
});
