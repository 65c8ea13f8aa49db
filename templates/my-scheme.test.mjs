import assert from "node:assert/strict";
import { test } from "node:test";
import { simulate } from "./simulate.mjs";

test("an object is fetched once and stored once, whoever asks for it", async () => {
  const isp = { topology: { type: "line", routers: 3 }, cache: { size: 10 }, scheme: "my-scheme" };
  const { totals, routers } = await simulate("my-scheme.ts", isp, ["r1 a", "r2 a", "r3 a"]);
  assert.equal(totals.originFetches, 1);
  assert.equal(Object.values(routers).filter(({ entries }) => entries > 0).length, 1);
});
