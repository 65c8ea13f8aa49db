import { expect, test } from "vitest";
import { estimate } from "../../../../coordinator/study/sweep/estimate.js";

/** With n samples whose variance is n, the interval's half width is the quantile. */
const quantileFor = (n) => {
  const far = Math.sqrt((n * (n - 1)) / 2);
  return estimate([0, far, -far, ...new Array(n - 3).fill(0)]).high;
};

// From tables of Student's t at 97.5%.
test.each([
  [2, 4.302653],
  [14, 2.144787],
  [30, 2.042272],
  [31, 2.039513],
  [60, 2.000298],
  [1000, 1.962339],
])("the interval for %i degrees of freedom is %f standard errors", (degrees, quantile) => {
  expect(quantileFor(degrees + 1)).toBeCloseTo(quantile, 5);
});

test("the interval has the same bits on any Node", () => {
  // Worked out with a power, this one ends differently on Node 24.
  expect(estimate([0, ...new Array(7).fill(15), ...new Array(7).fill(-15)]).high).toBe(
    2.1447866813192555 * Math.sqrt(15),
  );
});
