import { expect, it } from "vitest";
import { trace } from "../../support/scratch.js";
import { line, simulate } from "../../support/simulate.js";

const MONTH = 30 * 86_400;
const priced = (price) => [{ at: "r1", delay: "1ms", price }];
const run = { duration: "10s" };

it("a month has 30 days of a price per GB, one percentile bill, and the caches", async () => {
  const demand = trace("0 r1 a 1000000000", "1 r1 a 1000000000", "2 r1 b 1000000000");
  const cache = { size: "4GB", price: { perGB: 0.5, perRouter: 7 } };
  const monthlyAt = async (price) =>
    (await simulate(line(2, { demand, cache, transit: priced(price) }, { run }))).isps.A.monthly;
  const transit = (2 * 0.25 * MONTH) / 10;
  expect(await monthlyAt({ perGB: 0.25 })).toEqual({
    transit,
    caches: 8 * 0.5 + 2 * 7,
    income: 0,
    total: transit + 18,
  });
  expect((await monthlyAt({ perMbps: 1, interval: "10s" })).transit).toBe(1600);
});

it("a store of packets is priced by their size, and one that changes for its part of the time", async () => {
  const cache = { size: 1000, price: { perGB: 10 } };
  const events = [{ at: "6s", isp: "A", cache: { size: 6000 } }];
  const scenario = line(
    1,
    { demand: trace("0 r1 a"), cache },
    { run, events, catalog: { size: "1MB" }, currency: "EUR" },
  );
  const { isps, currency } = await simulate(scenario);
  expect([isps.A.monthly.caches, currency]).toEqual([0.6 * 10 + 0.4 * 60, "EUR"]);
});

it("of two peers, the one that takes more pays the difference", async () => {
  const topology = { type: "line", routers: 1 };
  const asks = (requests) => ({ at: "r1", rate: 100, requests });
  const isps = {
    A: { topology, demand: { ...asks(50) }, producers: { at: "r1", objects: { from: 2, to: 2 } } },
    B: { topology, demand: { ...asks(500) }, producers: { at: "r1", objects: { from: 1, to: 1 } } },
  };
  const links = [{ peers: ["A/r1", "B/r1"], delay: "1us", price: { perGB: 2 } }];
  const catalog = { objects: 2, size: "1GB", popularity: "uniform" };
  const {
    isps: { A, B },
    totals,
  } = await simulate({ isps, links, catalog, run });
  const owed = (2 * (B.peeringBytes - A.peeringBytes)) / 1e9;
  expect(A.peeringBytes).toBeGreaterThan(0);
  expect([A.bill, A.income, B.bill, B.income]).toEqual([0, owed, owed, 0]);
  const monthly = expect.closeTo((owed * MONTH) / 10, 3);
  expect([A.monthly.transit, A.monthly.income, B.monthly.transit, B.monthly.income]).toEqual([0, monthly, monthly, 0]);
  expect([A.monthly.total, totals.monthly.total]).toEqual([expect.closeTo((-owed * MONTH) / 10, 3), 0]);
});
