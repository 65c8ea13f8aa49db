import { describe, expect, test } from "vitest";
import { Ranking } from "../../../agent/workload/ranking.js";
import { Taste } from "../../../agent/workload/taste.js";
import { mean, misfit, planned, requestsOf, sum, ZIPF } from "./harness.js";

const upTo = (count) => Array.from({ length: count }, (_, i) => i + 1);
const beyond = (x, shape, scale) => Math.exp(-((x / scale) ** shape));

async function rankingOf(catalog, spec = {}) {
  const { demand, settings } = await planned(spec, { catalog });
  return Ranking.of(demand, settings);
}

describe.each([
  [{ type: "zipf", alpha: 1 }, (k) => 1 / k],
  [{ type: "zipf-mandelbrot", alpha: 1.5, q: 4 }, (k) => (k + 4) ** -1.5],
  [{ type: "weibull", shape: 0.513, scale: 20 }, (k) => beyond(k - 1, 0.513, 20) - beyond(k, 0.513, 20)],
  ["uniform", () => 1],
])("popularity %j", (popularity, weight) => {
  test.each([
    ["the catalogue's", {}, { objects: 30, popularity }],
    ["an ISP's own", { popularity }, ZIPF],
  ])("is followed as %s", async (_, own, catalog) => {
    const requests = requestsOf(await planned({ requests: 40_000, ...own }, { catalog }));
    expect(
      misfit(
        requests.map(({ rank }) => rank - 1),
        upTo(30).map(weight),
      ),
    ).toBeLessThan(1);
    expect(requests.every(({ object, rank }) => object === rank)).toBe(true);
  });

  test("states the probabilities of its most popular objects", async () => {
    const total = sum(upTo(20_000).map(weight));
    const { objects, probabilities } = (await rankingOf({ objects: 20_000, popularity })).top(3);
    expect([...objects]).toEqual([1, 2, 3]);
    for (const k of objects) expect((probabilities[k - 1] * total) / weight(k)).toBeCloseTo(1, 10);
  });
});

test("among 10^12 objects, Zipf's first has one over the harmonic number", async () => {
  const ranking = await rankingOf({ objects: 1e12, popularity: { type: "zipf", alpha: 1 } });
  expect(1 / ranking.top(1).probabilities[0]).toBeCloseTo(Math.log(1e12) + 0.5772156649, 8);
});

test.each([
  [{ type: "weibull", shape: 0.513, scale: 6010 }, 10_000, beyond(10_000, 0.513, 6010)],
  ["uniform", 7e11, 0.3],
])("among 10^12 objects, %j has its tail", async (popularity, rank, share) => {
  const requests = requestsOf(await planned({ requests: 50_000 }, { catalog: { objects: 1e12, popularity } }));
  expect(mean(requests.map(({ object }) => Number(object > rank)))).toBeCloseTo(share, 2);
});

test("shot noise has no ranking", async () => {
  expect(await rankingOf({ popularity: { type: "shot-noise", births: 1, lifespan: "1h" } })).toBeUndefined();
});

describe("a taste", () => {
  const order = (objects, shuffle, name) => {
    const taste = new Taste(objects, shuffle, 1, name);
    return upTo(objects).map((rank) => taste.objectAt(rank));
  };

  test.each([1, 2, 17, 1000])("gives each of %d objects one rank", (objects) => {
    for (const shuffle of [0.1, 0.5, 1])
      expect(order(objects, shuffle, "A").sort((a, b) => a - b)).toEqual(upTo(objects));
  });

  test.each([0.25, 1])("that shuffles %d agrees with another on the rest", (shuffle) => {
    const [a, b] = [order(20_000, shuffle, "A"), order(20_000, shuffle, "B")];
    expect(Math.abs(mean(a.map((object, i) => Number(object === b[i]))) - (1 - shuffle))).toBeLessThan(0.01);
  });

  test("spreads the first ranks evenly over 10^12 objects", () => {
    const taste = new Taste(1e12, 1, 1, "A");
    const tenths = upTo(5000).map((rank) => Math.floor(taste.objectAt(rank) / 1e11));
    expect(misfit(tenths, Array(10).fill(1))).toBeLessThan(1);
  });

  test("is the ISP's own unless it is named, and decides what is asked for", async () => {
    const top = async (taste) => (await rankingOf(ZIPF, { taste })).top(100).objects;
    const own = await top({ shuffle: 1 });
    expect(own).toHaveLength(30);
    expect(await top({ shuffle: 1, name: "A" })).toEqual(own);
    expect(await top({ shuffle: 1, name: "B" })).not.toEqual(own);
    const requests = requestsOf(await planned({ requests: 200, taste: { shuffle: 1 } }));
    expect(requests.map(({ object }) => object)).toEqual(requests.map(({ rank }) => own[rank - 1]));
  });
});
