import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch, trace } from "../support/scratch.js";
import { line } from "../support/simulate.js";
import { outcome, sample } from "./samples.js";

const answerIn = (out) => /<h1>(.*?)<\/h1>/.exec(readFileSync(join(out, "report.html"), "utf8"))[1];

test("where each object is asked for once, the origin sends all and nothing is saved", async () => {
  const out = scratch();
  const { totals, notes } = await outcome(sample("retry-counted-as-hit"), { out });
  expect(totals).toMatchObject({ originBytes: 200_000, originSentBytes: 200_000, serverLoad: 1, byteHitRatio: 0 });
  expect([totals.cacheHits, totals.retryHits]).toEqual([67, 67]);
  expect(notes).toContain("Without them the hit ratio is 0.0%, not 33.5%");
  expect(answerIn(out)).toContain(
    "(0.0% without retransmissions that found their own Data) and saved the origin nothing",
  );
});

test("a retransmission that finds what another request fetched is an ordinary hit", async () => {
  const set = {
    "isps.A.demand": trace("0 r2 x", ...Array.from({ length: 50 }, (_, at) => `${1 + 10 * at} r1 x`)),
    "isps.A.cache.at": ["r2"],
  };
  const { totals, notes } = await outcome(sample("retry-counted-as-hit"), { set });
  expect(totals).toMatchObject({ cacheHits: 50, retryHits: 0, originBytes: 1000 });
  expect(totals.retransmissions).toBeGreaterThan(10);
  expect(notes).not.toContain("own lost Data");
});

test("what the origin sends for requests that fail is no saving", async () => {
  // The two requests at r1 time out before their Data comes, and the third at r2 finds x.
  const scenario = line(
    2,
    { cache: { size: 5 }, demand: trace("0 r1 x", "1 r1 y", "2 r2 x") },
    { transfer: { timeout: "50ms" } },
  );
  const out = scratch();
  expect((await outcome(scenario, { out })).totals).toMatchObject({
    cacheHits: 1,
    originBytes: 0,
    originSentBytes: 2000,
  });
  expect(answerIn(out)).toContain("saved the origin nothing");
});

test("a baseline is compared by what the producer sent", async () => {
  const set = {
    "isps.A.transit": "none",
    "isps.A.producers": [{ at: "r2" }],
    baseline: { "isps.A.topology.links[0].loss": 0 },
  };
  const out = scratch();
  const { results } = await outcome(sample("retry-counted-as-hit"), { set, out });
  const more = (100 * (results.routers["A/r2"].produced / 200 - 1)).toFixed(1);
  expect(Number(more)).toBeGreaterThan(20);
  expect(answerIn(out)).toContain(`takes ${more}% more origin traffic`);
});
