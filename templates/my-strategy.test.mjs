import assert from "node:assert/strict";
import { test } from "node:test";
import { simulate } from "./simulate.mjs";

test("Interests take two paths in turn", async () => {
  // From r4 to the exit at r1, by r2 or by r3.
  const links = [
    { from: "r4", to: "r2", delay: "10ms" },
    { from: "r4", to: "r3", delay: "15ms" },
    { from: "r2", to: "r1", delay: "10ms" },
    { from: "r3", to: "r1", delay: "10ms" },
  ];
  const requests = ["r4 a", "r4 b", "r4 c", "r4 d"];
  const forwarding = { strategy: "my-strategy" };
  const { routers } = await simulate("my-strategy.ts", { topology: { links } }, requests, { forwarding });
  assert.equal(routers["A/r2"].interests, 2);
  assert.equal(routers["A/r3"].interests, 2);
});
