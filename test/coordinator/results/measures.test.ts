import { describe, expect, test } from "vitest";
import { Download } from "../../../agent/workload/download.js";
import { cohortResults } from "../../../coordinator/results/cohorts.js";
import { trace } from "../../support/scratch.js";
import { line, simulate } from "../../support/simulate.js";

describe("bands", () => {
  test("by time: a request is in the band in which it was issued, and the warm-up is in none", async () => {
    // A miss takes 2 × (10 + 50) ms, and a hit at r2 takes 20 ms.
    const demand = trace("0 r1 w", "1 r1 a", "1.99 r1 b", "2 r1 a", "3 r1 c");
    const run = { warmup: "500ms", measure: { times: ["2s"] } };
    const { measures } = await simulate(
      line(2, { demand, cache: { size: 5, at: "r2" } }, { catalog: { size: 3_000_001 }, run }),
    );
    const first = { requests: 2, cacheHits: 0, originFetches: 2, originBytes: 6_000_002, meanHitDelayMs: 0 };
    const second = { requests: 2, cacheHits: 1, originFetches: 1, originBytes: 3_000_001, meanHitDelayMs: 20 };
    expect(measures).toEqual({
      times: [
        { fromSeconds: 0, toSeconds: 2, ...first, failed: 0, meanDelayMs: 120 },
        { fromSeconds: 2, ...second, failed: 0, meanDelayMs: 70 },
      ],
    });
  });

  test("by rank: each listed rank ends its band, in any order, and nothing else in the results changes", async () => {
    const scenario = line(
      2,
      { demand: { at: "r1", rate: 1, arrivals: "constant", requests: 300 }, cache: { size: 10 } },
      { catalog: { objects: 10, popularity: "uniform" } },
    );
    const { measures, ...rest } = await simulate({ ...scenario, run: { measure: { ranks: [4, 1, 4] } } });
    // Each object is fetched once.
    expect(measures.ranks).toMatchObject([
      { fromRank: 1, toRank: 1, originFetches: 1 },
      { fromRank: 2, toRank: 4, originFetches: 3 },
      { fromRank: 5, originFetches: 6 },
    ]);
    expect(rest).toEqual(await simulate(scenario));
  });

  test.each([
    [{ ranks: [0] }, /run\.measure\.ranks/],
    [{ times: [] }, /run\.measure\.times/],
    [{ cohorts: true }, /run\.measure\.cohorts: needs objects of several chunks/],
  ])("%j is refused", async (measure, message) => {
    await expect(simulate(line(2, { demand: trace("0 r1 a") }, { run: { measure } }))).rejects.toThrow(message);
  });
});

describe("cohorts", () => {
  const row = ({ isp = 0, object = 1, start, isSubordinate = 0, lastFetch = start, fetched, spared = 0 }) =>
    Float64Array.of(isp, object, start, isSubordinate, lastFetch, 100, fetched, spared);
  const alone = { start: 0, lastFetch: 100, fetched: 100 };

  test("downloads are joined while one of their object and ISP still fetches", () => {
    const rows = [
      alone,
      { start: 90, lastFetch: 190, fetched: 75, spared: 25 },
      { start: 150, lastFetch: 250, fetched: 100 },
      { start: 251, lastFetch: 350, fetched: 100 },
      { ...alone, object: 2 },
      { ...alone, object: 2, isp: 1 },
    ];
    expect(cohortResults(rows.map(row).reverse(), 0)).toEqual({
      ...{ count: 1, meanDownloads: 3, meanCopies: 2.75 },
      ...{ af: 1 / 6, aer: 0.25, aerDeviation: 0 },
    });
    expect(cohortResults(rows.map(row), 50)).toMatchObject({ count: 0, af: 1 / 3, aer: 0.25 });
  });

  test("what a subordinate fetches for the first download is put down to that one", () => {
    // It fetches 2 chunks before it finds the replica, and the last 40 after it has overtaken.
    const rows = [
      { start: 0, isSubordinate: 1, lastFetch: 60, fetched: 60, spared: 40 },
      { start: 20, isSubordinate: 1, lastFetch: 100, fetched: 42, spared: 58 },
    ];
    expect(cohortResults(rows.map(row), 0)).toMatchObject({ meanCopies: 1.02, af: 0.5, aer: 0.98 });
  });

  test("a run follows them: two that are in step share one copy", async () => {
    const rest = { catalog: { size: "10kB", chunk: "1kB" }, run: { measure: { cohorts: true } } };
    const { measures } = await simulate(line(2, { demand: trace("0 r1 a", "0.02 r1 a", "5 r1 a") }, rest));
    expect(measures.cohorts).toEqual({ count: 1, meanDownloads: 2, meanCopies: 1, af: 1 / 3, aer: 1, aerDeviation: 0 });
  });
});

test("a download's first missing chunk passes a gap only when that is filled", () => {
  const download = new Download(undefined, 0, 1, 1, 5000, 5, 1, 0, 4);
  const after = [0, 2, 3, 1, 4].map((chunk) => {
    download.receive(chunk);
    return download.firstMissing();
  });
  expect(after).toEqual([1, 1, 1, 4, 5]);
});
