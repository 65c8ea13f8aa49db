import { describe, expect, test } from "vitest";
import { simulate } from "../../../support/simulate.js";

const OBJECTS = 1000;
const sum = (values) => values.reduce((total, value) => total + value, 0);

function zipf(alpha) {
  const weights = Array.from({ length: OBJECTS }, (_, index) => (index + 1) ** -alpha);
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** The hit ratio at the characteristic time that fills the cache, given an object's chance of being stored. */
function characteristic(stored) {
  return (shares, size) => {
    let [low, high] = [0, 1e9];
    while (high - low > 1e-6) {
      const time = (low + high) / 2;
      if (sum(shares.map((share) => stored(share * time))) < size) low = time;
      else high = time;
    }
    return sum(shares.map((share) => share * stored(share * low)));
  };
}

const THEORY = {
  lru: characteristic((requests) => 1 - Math.exp(-requests)),
  fifo: characteristic((requests) => requests / (1 + requests)),
  random: characteristic((requests) => requests / (1 + requests)),
  "perfect-lfu": (shares, size) => sum(shares.slice(0, size)),
};

describe.each(Object.keys(THEORY))("one %s cache under independent requests", (replacement) => {
  test.each([
    [0.8, 100],
    [1.1, 20],
  ])("is within a point of theory for Zipf %f and %i slots", async (alpha, size) => {
    const { totals } = await simulate({
      catalog: { objects: OBJECTS, popularity: { type: "zipf", alpha } },
      isps: {
        A: {
          topology: { type: "line", routers: 1 },
          cache: { size, replacement },
          demand: { rate: 1, requests: 150_000 },
          transit: [{ at: "r1", delay: "1us" }],
        },
      },
      run: { warmup: "30000s" },
    });
    expect(totals.aggregated).toBe(0);
    expect(Math.abs(totals.hitRatio - THEORY[replacement](zipf(alpha), size))).toBeLessThan(0.01);
  });
});
