import { describe, expect, test } from "vitest";
import { trace } from "../../support/scratch.js";
import { line, simulate } from "../../support/simulate.js";

/** One router, 100 ms from the origin and back, fetches one object of 9.5 chunks. */
async function download(transfer, rest = {}, isp = {}) {
  const catalog = { size: 9500, chunk: "1kB" };
  return (await simulate(line(1, { demand: trace("0 r1 a"), ...isp }, { catalog, transfer, ...rest }))).totals;
}

const outage = (from, to) => ({
  forwarding: { convergence: "1h" },
  events: [{ at: from, down: { transit: "A" } }, ...(to ? [{ at: to, up: { transit: "A" } }] : [])],
});

describe("a download", () => {
  test.each([
    [1, 10],
    [4, 3],
    ["aimd", 4], // 1, 2, 4 and the last 3.
    [{ type: "aimd", max: 2 }, 6],
  ])("with a window of %j takes %i round trips", async (window, trips) => {
    expect(await download({ window })).toMatchObject({
      requests: 10,
      transitBytes: 9500,
      downloads: 1,
      downloadsCompleted: 1,
      meanDownloadMs: 100 * trips,
      downloadP95Ms: 100 * trips,
    });
  });

  test("halves its AIMD window once for a whole flight that is lost, and then grows it by one", async () => {
    // The flight of 4 at 200 ms is lost and sent again at 400. Back at 500 ms, with the window at 2, 2.5, 2.9, 3.24
    // and 3.55, it has room for the last 3.
    const totals = await download({ window: "aimd", timeout: "200ms" }, outage("250ms", "350ms"));
    expect(totals).toMatchObject({ retransmissions: 4, meanDownloadMs: 600 });
    // Of 14 chunks, 7 are left then. A window that had stayed at 4 and doubled would take them at once.
    const longer = await download(
      { window: "aimd", timeout: "200ms" },
      { ...outage("250ms", "350ms"), catalog: { size: "14kB", chunk: "1kB" } },
    );
    expect(longer.meanDownloadMs).toBe(700);
  });

  test("asks again after a timeout, which is no new request", async () => {
    const totals = await download({ timeout: "300ms" }, outage("150ms", "250ms"));
    expect(totals).toMatchObject({
      requests: 10,
      failed: 0,
      retransmissions: 1,
      meanDownloadMs: 1300,
      meanDelayMs: 130,
    });
  });

  test("gives up after its tries, and asks for no more chunks", async () => {
    const totals = await download({ timeout: "300ms", tries: 3 }, outage("150ms"));
    expect(totals).toMatchObject({
      requests: 2,
      failed: 1,
      retransmissions: 2,
      downloadsFailed: 1,
      downloadsCompleted: 0,
    });
  });

  test("takes the Data of an earlier try when the timeout is too short", async () => {
    const totals = await download({ timeout: "60ms" }, { catalog: { size: "1kB", chunk: "1kB" } });
    expect(totals).toMatchObject({ originFetches: 1, retransmissions: 1, meanDelayMs: 100, transitBytes: 2000 });
  });

  test("stops asking when the run's time is up", async () => {
    const totals = await download({}, { run: { duration: "250ms" } });
    expect(totals).toMatchObject({
      requests: 3,
      originFetches: 3,
      downloads: 1,
      downloadsCompleted: 0,
      downloadsFailed: 0,
    });
  });

  test("from the router's own store takes no time", async () => {
    const totals = await download({}, {}, { demand: trace("0 r1 a", "5 r1 a"), cache: { size: 10 } });
    expect(totals).toMatchObject({ cacheHits: 10, meanDownloadMs: 500 });
  });
});

test("AF and AER of plain aggregation", async () => {
  // The second joins the first for every chunk. The third comes too late for any, and the fourth wants another object.
  const totals = await download({}, {}, { demand: trace("0 r1 a", "0.05 r1 a", "0.15 r1 a", "0 r1 b") });
  expect(totals).toMatchObject({ aggregated: 10, af: 1 / 4, aer: 1 });
});

test("the chunks of different objects never share a name", async () => {
  const catalog = {
    objects: 50,
    popularity: "uniform",
    size: { type: "uniform", min: "1kB", max: "5kB" },
    chunk: "1kB",
  };
  const demand = { rate: 0.01, requests: 1500, flashCrowds: [{ from: 0, duration: "10d", share: 0.3, objects: 5 }] };
  const whole = await simulate(
    line(1, { demand, cache: { size: 1000 } }, { catalog: { ...catalog, chunk: undefined } }),
  );
  const chunked = await simulate(line(1, { demand, cache: { size: 1000 } }, { catalog }));
  expect(whole.totals.originFetches).toBe(55);
  expect(chunked.totals.transitBytes).toBe(whole.totals.transitBytes);
});

test.each([
  [{ transfer: { window: 4 } }, /window: needs objects of several chunks/],
  [{ transfer: { timeout: "5s" } }, /at most forwarding.lifetime/],
  [{ catalog: { objects: 1e12, size: "1GB", chunk: "1kB" } }, /more chunks than Cachefed can number/],
])("%j is refused", async (keys, message) => {
  await expect(simulate(line(1, {}, keys))).rejects.toThrow(message);
});
