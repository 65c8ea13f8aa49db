import { describe, expect, test } from "vitest";
import { shown, tooShort, unexplained } from "../../../../coordinator/study/reproduce/cause.js";
import {
  compareFigure,
  compareLikeness,
  compareOrder,
  formatEstimate,
  MS,
  PERCENT,
  POINTS,
  sensitivityRun,
} from "../../../../coordinator/study/reproduce/comparison.js";
import { answerOf, atScale, comparisonTable } from "../../../../coordinator/study/reproduce/reproduction.js";
import { topMissRatio, zipfShares } from "../../../../coordinator/study/reproduce/theory.js";
import { lruMissRatio } from "../../../../shared/maths/che.js";

describe("a published figure", () => {
  test.each([
    ["within 5%", "100", [104, 104], "agrees"],
    ["beyond 5%", "100", [106, 106], "differs"],
    ["within its rounding", "1", [1.4], "agrees"],
    ["beyond the rounding of its last digit", "1.0", [1.4], "differs"],
    ["within the rounding of a range's end", "3 to 4", [2.6], "agrees"],
    ["beyond a range", "3 to 4", [4.6], "differs"],
    ["with a separator of thousands", "3,439", [3500], "agrees"],
    ["far off but inside a wide interval", "100", [110, 130], "inconclusive"],
    // With two samples the interval reaches 12.706 times half their distance to each side.
    ["near, at 100 ± 8.9", "100", [99.3, 100.7], "agrees"],
    ["near, at 100 ± 12.7", "100", [99, 101], "inconclusive"],
    ["far off, at 8 ± 64", "208", [3, 13], "inconclusive"],
    ["far off, at 80 ± 64", "208", [75, 85], "differs"],
  ])("%s", (_, published, samples, verdict) => {
    const row = compareFigure("x", published, samples, MS, shown("Why."));
    const cause = { differs: "Why.", inconclusive: expect.stringContaining("too wide") }[verdict];
    expect([row.verdict, row.cause]).toEqual([verdict, cause]);
    expect(row.explanation).toBe(verdict === "differs" ? "shown by a run" : undefined);
  });

  test("from a run that had not settled gets no verdict, even where it is near", () => {
    expect(compareFigure("x", "100", [100], MS, tooShort("Rising.")).verdict).toBe("too short to judge");
  });

  test("that differs for no known cause says so, with Student's interval", () => {
    const { ours, unit, cause } = compareFigure("x", "83", [0.3, 0.4, 0.5], PERCENT);
    // 4.303 × 10 / √3
    expect(formatEstimate(ours, unit)).toBe("40.0 ± 24.8%");
    expect(cause).toBe("Unexplained.");
  });
});

describe("a claim", () => {
  const base = [0.1, 0.5, 0.9];
  const shifted = (...by) => [base.map((value, i) => value + by[i % by.length]), base];

  test("is judged on paired replications, however far they are spread", () => {
    const { verdict, ours, cases } = compareOrder("x", [shifted(0.03), shifted(0.01)], POINTS);
    expect([verdict, cases]).toEqual(["holds", { held: 2, of: 2 }]);
    expect(ours.mean).toBeCloseTo(1);
  });

  test.each([
    ["fails by one reversed case", shifted(-0.01), "does not hold"],
    ["fails by a tie", shifted(0), "does not hold"],
    ["is inconclusive where replications disagree", shifted(0.02, -0.01), "inconclusive"],
    ["is inconclusive where all are ahead, but the interval reaches zero", shifted(0.02, 0.03, 0.06), "inconclusive"],
  ])("%s", (_, pair, verdict) => {
    expect(compareOrder("x", [shifted(0.03), pair], POINTS)).toMatchObject({ verdict, cases: { held: 1, of: 2 } });
  });

  test.each([
    [0.005, "holds"],
    [0.02, "does not hold"],
    [-0.02, "does not hold"],
  ])("of likeness within 1 point, at a gap of %f, %s", (gap, verdict) => {
    const row = compareLikeness("x", [shifted(0), shifted(gap)], 0.01, POINTS);
    expect(row.verdict).toBe(verdict);
    expect(row.ours.mean).toBeCloseTo(100 * gap);
  });
});

test("the table gives a shared cause once, and the answer counts each standing of figures and claims", () => {
  const comparisons = [
    compareFigure("a", "10", [20], MS, shown("Far.")),
    compareFigure("b", "10", [10], MS, shown("Unused.")),
    compareFigure("c", "10", [30], MS, shown("Far.")),
    compareFigure("d", "10", [30], MS, unexplained("Tried.")),
    compareFigure("e", "10", [30], MS, tooShort("Rising.")),
    sensitivityRun(compareFigure("f", "10", [10], MS)),
    compareOrder("g", [[[1], [2]]], MS),
  ];
  const { rows, causes } = comparisonTable({ comparisons });
  expect(rows.slice(1)).toEqual([
    ["a", "10 ms", "20.0 ms", "differs, cause shown [1]"],
    ["b", "10 ms", "10.0 ms", "agrees"],
    ["c", "10 ms", "30.0 ms", "differs, cause shown [1]"],
    ["d", "10 ms", "30.0 ms", "differs, unexplained [2]"],
    ["e", "10 ms", "30.0 ms", "too short to judge [3]"],
    ["f (sensitivity run)", "10 ms", "10.0 ms", "agrees"],
    ["g", "", "−1.0 ms", "does not hold, unexplained [4]"],
  ]);
  expect(causes).toEqual(["[1] Far.", "[2] Unexplained. Tried.", "[3] Rising.", "[4] Unexplained."]);
  expect(answerOf({ comparisons })).toBe(
    "1 of 5 published figures agree with ours; 2 have a cause shown by a run; 1 is unexplained after an attempt; " +
      "1 is from a run too short to judge. 0 of 1 claims hold; 1 has not been examined.",
  );
});

test("a quick run never differs, and shows no cause", () => {
  const rows = [compareFigure("a", "10", [20], MS, shown("Far."))];
  expect(atScale(rows, "default")).toMatchObject([{ verdict: "differs", explanation: "shown by a run" }]);
  const [{ verdict, explanation }] = atScale(rows, "quick");
  expect([verdict, explanation]).toEqual(["too short to judge", undefined]);
});

describe("the formulas", () => {
  test("give an LRU cache its share of equally popular objects", () => {
    expect(lruMissRatio(zipfShares(100, 0), 25)).toBeCloseTo(0.75, 5);
  });

  test("come near the 56.7% that Icarus measures for hashing over 790 slots", () => {
    expect(Math.abs(lruMissRatio(zipfShares(7900, 0.8), 790) - 0.567)).toBeLessThan(0.002);
  });

  test("count the tail, and one fetch of each object that is held", () => {
    // Zipf 1 over three objects is 6/11, 3/11 and 2/11.
    expect(topMissRatio(zipfShares(3, 1), 2, 1000)).toBeCloseTo(2 / 11 + 2 / 1000, 9);
  });
});
