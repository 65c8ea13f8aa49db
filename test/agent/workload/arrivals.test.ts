import { expect, test } from "vitest";
import { Arrivals } from "../../../agent/workload/arrivals.js";
import { deviation, mean, misfit, planned, requestsOf } from "./harness.js";

const CAPPED = { type: "exponential", cap: "2s" };
/** The mean of a unit exponential, given that it is at most 2. Clamping would give 0.865. */
const CAPPED_MEAN = (1 - 3 * Math.exp(-2)) / (1 - Math.exp(-2));
const KINDS = [
  ["poisson", 1],
  ["constant", 1],
  [CAPPED, 1 / CAPPED_MEAN],
];
const gapsOf = (requests) => requests.slice(1).map(({ seconds }, i) => seconds - requests[i].seconds);

test("Poisson gaps deviate by as much as their mean", async () => {
  const gaps = gapsOf(requestsOf(await planned({ rate: 2, consumers: 5, requests: 40_000 })));
  expect(mean(gaps)).toBeCloseTo(0.1, 2.5);
  expect(deviation(gaps)).toBeCloseTo(0.1, 2.5);
});

test("a gap above the cap is drawn again", async () => {
  const gaps = gapsOf(requestsOf(await planned({ arrivals: CAPPED, requests: 40_000 })));
  const weights = Array.from({ length: 20 }, (_, tenth) => Math.exp(-tenth / 10));
  expect(
    misfit(
      gaps.map((gap) => Math.floor(10 * gap)),
      weights,
    ),
  ).toBeLessThan(1);
  expect(gaps.every((gap) => gap <= 2)).toBe(true);
});

test("constant consumers keep their period, each at a phase of its own", async () => {
  const requests = requestsOf(await planned({ arrivals: "constant", rate: 4, requests: 1500 }, { routers: 500 }));
  const phases = requests.slice(0, 500).map(({ seconds }) => Math.floor(40 * seconds));
  expect(misfit(phases, Array(10).fill(1))).toBeLessThan(1);
  for (let i = 500; i < 1500; i++) {
    expect(requests[i].router).toBe(requests[i - 500].router);
    expect(requests[i].seconds - requests[i - 500].seconds).toBeCloseTo(0.25, 8);
  }
});

test.each(KINDS)("%j arrivals are in order and at their rate from the start, as forecast", async (arrivals, rate) => {
  const isp = await planned({ arrivals, consumers: 10_000 }, { duration: "3s" });
  const requests = requestsOf(isp);
  expect(isp.forecast.requests).toBeCloseTo(30_000 * rate, 6);
  expect(Math.abs(requests.length - 30_000 * rate)).toBeLessThan(4 * Math.sqrt(30_000 * rate));
  expect(
    misfit(
      requests.map(({ seconds }) => Math.floor(4 * seconds)),
      Array(12).fill(1),
    ),
  ).toBeLessThan(1);
  expect(gapsOf(requests).every((gap) => gap >= 0)).toBe(true);
});

test.each(KINDS)("%j arrivals fall on routers in proportion to their consumers", async (arrivals) => {
  const isp = await planned({ arrivals, consumers: { min: 1, max: 20 }, requests: 20_000 }, { routers: 12 });
  expect(
    misfit(
      requestsOf(isp).map(({ router }) => router),
      [...isp.demand.consumers],
    ),
  ).toBeLessThan(1);
});

test("consumer counts cover their range evenly, by the seed", async () => {
  const counts = async (seed) =>
    (await planned({ consumers: { min: 100, max: 104 } }, { routers: 1000, seed })).demand.consumers;
  const first = await counts(1);
  expect(
    misfit(
      first.map((count) => count - 100),
      Array(5).fill(1),
    ),
  ).toBeLessThan(1);
  expect(await counts(2)).not.toEqual(first);
});

test.each(KINDS)("a flash crowd multiplies the rate of %j arrivals while it lasts", async (arrivals, rate) => {
  const flashCrowds = [
    { from: "1s", duration: "2s", share: 0, rateFactor: 3 },
    { from: "2s", duration: "2s", share: 0, rateFactor: 0.5 },
  ];
  const isp = await planned({ arrivals, consumers: 2000, flashCrowds }, { duration: "5s" });
  expect(
    misfit(
      requestsOf(isp).map(({ seconds }) => Math.floor(seconds)),
      [1, 3, 1.5, 0.5, 1],
    ),
  ).toBeLessThan(1);
  expect(isp.forecast.requests).toBeCloseTo(7 * 2000 * rate, 6);
  const { forecast } = await planned({ arrivals, consumers: 2000, flashCrowds, requests: 5000 });
  expect(forecast.endNs / 1e9).toBeCloseTo(1 + (2.5 / rate - 1) / 3, 6);
});

test("arrivals can start in the midst of a crowd, with draws of their own for each epoch", async () => {
  const flashCrowds = [{ from: "9s", duration: "2s", share: 0, rateFactor: 3 }];
  const { demand } = await planned({ arrivals: "constant", consumers: 10, flashCrowds });
  const [first, second] = [1, 2].map((epoch) => {
    const arrivals = new Arrivals(demand, 1, "A", 10e9, epoch);
    return Array.from({ length: 40 }, () => {
      arrivals.advance();
      return arrivals.timeNs;
    });
  });
  expect(first.map((ns) => Math.floor(ns / 1e9))).toEqual([...Array(30).fill(10), ...Array(10).fill(11)]);
  expect(second).not.toEqual(first);
});
