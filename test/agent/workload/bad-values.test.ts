import { expect, test } from "vitest";
import { trace } from "../../support/scratch.js";
import { planned, ZIPF } from "./harness.js";

const noise = { type: "shot-noise", births: 1, lifespan: "1h" };
const crowd = { from: "1s", duration: "2s", share: 0.6 };

test.each([
  [{ popularity: "zipf" }, "popularity.alpha: is missing."],
  [{ popularity: { type: "weibul" } }, 'Did you mean "weibull"?'],
  [{ popularity: { type: "weibull", shape: 2, scale: 9 } }, "popularity.shape: must be at most 1"],
  [{ popularity: { ...noise, lifespan: "10s" } }, "the number of objects alive at a time, here 10."],
  [{ popularity: { ...noise, lifespan: [] } }, "lifespan: must not be empty."],
  [{ popularity: noise, taste: { shuffle: 1 } }, "taste: shuffles ranks, and shot noise has none."],
  [{ arrivals: "exponential" }, "arrivals.cap: is missing."],
  [{ arrivals: { type: "exponential", cap: "1s" }, rate: 1e-310 }, "rate: is too small"],
  [{ arrivals: "constant", consumers: 2e7 }, "consumers: come to 20,000,000"],
  [{ consumers: { min: 5, max: 2 } }, "consumers.max: must be at least min."],
  [{ flashCrowds: [crowd, { ...crowd, from: "2s" }] }, "flashCrowds[1].share: this share and those of the crowds"],
  [{ ...trace("0 r1 a"), arrivals: "constant" }, "arrivals: does not apply to a trace."],
])("wrong demand %# is refused by its key", async (demand, message) => {
  await expect(planned(demand)).rejects.toThrow(message);
});

test("sizes that are out of order are refused", async () => {
  const catalog = { ...ZIPF, size: { type: "uniform", min: "2MB", max: "1MB" } };
  await expect(planned({}, { catalog })).rejects.toThrow("catalog.size.max: must be at least min.");
});
