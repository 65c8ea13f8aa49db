import { expect, test } from "vitest";
import { ObjectSizes } from "../../../agent/workload/object-sizes.js";
import { meanSizeBytes } from "../../../shared/scenario/workload.js";
import { trace } from "../../support/scratch.js";
import { line, simulate } from "../../support/simulate.js";
import { deviation, mean, misfit, planned, requestsOf, ZIPF } from "./harness.js";

function sizesOf(size, seed = 1, firstObject = 1) {
  const sizes = new ObjectSizes({ seed, catalog: { size } });
  return Array.from({ length: 100_000 }, (_, i) => sizes.bytesOf(firstObject + i));
}

test.each([1, 2 ** 52])("uniform sizes cover their range evenly, from object %d on", (first) => {
  const size = { type: "uniform", min: 5, max: 24 };
  expect(
    misfit(
      sizesOf(size, 1, first).map((bytes) => bytes - 5),
      Array(20).fill(1),
    ),
  ).toBeLessThan(1);
  expect(meanSizeBytes(size)).toBe(14.5);
});

test("normal sizes have their mean, deviation and shape", () => {
  const size = { type: "normal", mean: 1e6, deviation: 1e5 };
  const scores = sizesOf(size).map((bytes) => (bytes - 1e6) / 1e5);
  expect(Math.abs(mean(scores))).toBeLessThan(0.012);
  expect(Math.abs(deviation(scores) - 1)).toBeLessThan(0.01);
  expect(mean(scores.map((score) => Number(Math.abs(score) < 1)))).toBeCloseTo(0.6827, 2);
  expect(meanSizeBytes(size)).toBe(1e6);
});

test("a normal size below one byte is drawn again", () => {
  const size = { type: "normal", mean: 1e6 + 1, deviation: 1e6 };
  // The normal density and distribution function at 1, from tables.
  const expected = 1e6 * (1 + 0.2419707 / 0.8413447);
  const sizes = sizesOf(size);
  expect(sizes.every((bytes) => Number.isInteger(bytes) && bytes >= 1)).toBe(true);
  expect(Math.abs(mean(sizes) / expected - 1)).toBeLessThan(0.008);
  expect(meanSizeBytes(size) / expected).toBeCloseTo(1, 5);
});

test("an object has one size in every ISP, and another under another seed", async () => {
  const size = { type: "uniform", min: 1, max: 1e9 };
  const isp = await planned({ requests: 100 }, { catalog: { ...ZIPF, size } });
  const sizes = sizesOf(size);
  for (const { object, sizeBytes } of [...requestsOf(isp, "A"), ...requestsOf(isp, "B")]) {
    expect(sizeBytes).toBe(sizes[object - 1]);
  }
  expect(sizesOf(size, 2)[0]).not.toBe(sizes[0]);
});

test("a trace without sizes takes the catalogue's", async () => {
  const demand = trace(...Array.from({ length: 2000 }, (_, i) => `${i} r1 o${i}`));
  const { totals } = await simulate(
    line(1, { demand }, { catalog: { size: { type: "uniform", min: 100, max: 300 } } }),
  );
  expect(Math.abs(totals.transitBytes / 2000 - 200)).toBeLessThan(5);
});
