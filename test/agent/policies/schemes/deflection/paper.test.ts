import { expect, test } from "vitest";
import { withData } from "../../../../real-data.js";
import { simulate } from "../../../../support/simulate.js";

async function leavingPercent(scheme, set = {}) {
  const { totals } = await simulate("deflection", { set: { "isps.exodus.scheme": scheme, ...set } });
  return (100 * totals.originFetches) / totals.requests;
}

test("on the generated map, all but the 790 most popular objects leave, and those once", async () => {
  const weights = Array.from({ length: 7900 }, (_, rank) => (rank + 1) ** -0.8);
  const mass = (list) => list.reduce((a, b) => a + b);
  const expected = 100 * (mass(weights.slice(790)) / mass(weights) + 790 / 200_000);
  expect(Math.abs((await leavingPercent("optimal")) - expected)).toBeLessThan(0.5);
});

withData("deflection on AS 3967", () => {
  const exodus = { "isps.exodus.topology": { dataset: "rocketfuel/3967" } };

  // From the Zipf mass beyond the top 790, Che's approximation, and Icarus.
  test.each([
    ["optimal", 43.7],
    ["cach", 56.8],
    ["none", 94.8],
  ])("under %s, %f percent of the Interests leave", async (scheme, percent) => {
    expect(Math.abs((await leavingPercent(scheme, exodus)) - percent)).toBeLessThan(1);
  });

  test("in the last quarter of the run, the estimator is within 2 points of known popularity", async () => {
    const set = { ...exodus, "run.warmup": "3400s" };
    const estimated = await leavingPercent({ type: "optimal", popularity: "estimated" }, set);
    expect(Math.abs(estimated - (await leavingPercent("optimal", set)))).toBeLessThan(2);
  });
});
