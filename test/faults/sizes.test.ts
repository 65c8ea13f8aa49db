// Requests for one object that differ in size, as after an abandoned download.
import { describe, expect, test } from "vitest";
import { scratchFile, trace } from "../support/scratch.js";
import { line } from "../support/simulate.js";
import { outcome, sample } from "./samples.js";

describe("in an HTTP log", () => {
  test.each([
    ["aborted", { deliveredBytes: 2_000_065_536, transitBytes: 1_000_065_536, cacheHits: 1 }],
    // The server fetched the whole file for the first request, which its log does not tell.
    ["aborted-download", { deliveredBytes: 154_017_141, originBytes: 54_017_141, cacheHits: 2 }],
    ["aborted-download-fits", { deliveredBytes: 18_000_065_536, originBytes: 18_000_065_536, cacheHits: 0 }],
  ])("a copy cannot answer for more bytes than it holds: %s", async (name, expected) => {
    const { totals, notes } = await outcome(sample(name));
    expect(totals).toMatchObject(expected);
    expect(notes).toMatch(/access.log:2: .* answers only for the bytes that it holds/);
  });

  test("a hit delivers what was asked for, and not the whole copy", async () => {
    const { totals } = await outcome(sample("aborted"), {
      set: { "isps.A.demand.trace": sample("aborted", "reversed.log") },
    });
    expect(totals).toMatchObject({ deliveredBytes: 1_000_131_072, byteHitRatio: 131_072 / 1_000_131_072 });
  });

  test("a longer request that has waited for a short answer fetches its own, which then replaces the copy", async () => {
    const demand = { ...trace("0 r1 x 100", "0.001 r1 x 900", "0.002 r1 x 50", "1 r1 x 900"), sizeOf: "body" };
    const { totals, results } = await outcome(line(2, { demand, cache: { size: 5 } }));
    expect(totals).toMatchObject({
      originFetches: 2,
      aggregated: 1,
      cacheHits: 1,
      transitBytes: 1000,
      deliveredBytes: 1950,
    });
    expect(results.routers["A/r1"].hits).toBe(1);
  });

  test("a preload takes the longest size", async () => {
    const demand = { ...trace("0 r1 x 100", "1 r1 x 900"), sizeOf: "body" };
    expect((await outcome(line(1, { demand, cache: { size: 5, preload: "popular" } }))).totals.cacheHits).toBe(2);
  });

  test("with chunks, only what the copy lacks is fetched", async () => {
    const demand = { ...trace("0 r1 x 1500", "1 r1 x 3000"), sizeOf: "body" };
    const { totals } = await outcome(line(1, { demand, cache: { size: 5 } }, { catalog: { chunk: 1000 } }));
    expect(totals).toMatchObject({ cacheHits: 1, transitBytes: 1500 + 2000, deliveredBytes: 4500 });
  });

  test("Squid's sizes may differ by their headers", async () => {
    const entry = (second, bytes) =>
      `170000000${second}.000 5 10.0.0.1 TCP_MISS/200 ${bytes} GET http://a/x - HIER_NONE/- a/b\n`;
    const hitsWith = async (bytes) =>
      outcome(
        line(1, { demand: { trace: scratchFile("access.log", entry(0, 5000) + entry(1, bytes)) }, cache: { size: 5 } }),
      );
    const [near, far] = [await hitsWith(6000), await hitsWith(6001)];
    expect([near.totals.cacheHits, near.totals.deliveredBytes, far.totals.cacheHits]).toEqual([1, 11_000, 0]);
    expect(near.notes).not.toContain("Sizes change");
  });
});

test.each([
  ["time,object,size", "", 1],
  ["time,object,size,status", ",200", 0],
  ["time,object,object_size,status", ",200", 1],
])("a table with the columns %s", async (header, status, cacheHits) => {
  const file = scratchFile("requests.csv", `${header}\n0,x,100${status}\n1,x,9000${status}\n`);
  const { totals, notes } = await outcome(line(1, { demand: { trace: file }, cache: { size: 5 } }));
  expect(totals).toMatchObject({ cacheHits, deliveredBytes: 9100 });
  expect(notes).toContain(cacheHits ? "Any copy answers such a request in full" : "only for the bytes that it holds");
});

test("in any other trace, a request that waits for another is delivered with its own size", async () => {
  const { totals, results } = await outcome(line(2, { demand: trace("0 r2 x 100", "0.001 r1 x 900") }));
  expect(totals).toMatchObject({ aggregated: 1, deliveredBytes: 1000, transitBytes: 100 });
  expect(results.links.find(({ to }) => to === "A/r1").dataBytes).toBe(900);
});
