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

it("a change of caches counts for its part of the measured time alone, and for its own ISP", async () => {
  const isp = {
    topology: { type: "line", routers: 1 },
    transit: priced({ perGB: 0 }),
    cache: { size: "1GB", price: { perGB: 10 } },
  };
  const events = [
    { at: "8s", isp: "A", cache: { size: "5GB" } },
    { at: "12s", isp: "A", cache: { size: "100GB" } },
  ];
  const isps = { A: { ...isp, demand: trace("0 r1 a", "3 r1 b") }, B: { ...isp, demand: trace("0 r1 a", "3 r1 b") } };
  const { A, B } = (await simulate({ isps, events, run: { ...run, warmup: "2s" } })).isps;
  expect([A.monthly.caches, B.monthly.caches]).toEqual([0.75 * 10 + 0.25 * 50, 10]);
});

it("a percentile is taken of whole intervals alone", async () => {
  const demand = trace("0 r1 a 1000000", "9 r1 b 9000000");
  const { isps } = await simulate(line(1, { demand, transit: priced({ perMbps: 1, interval: "4s" }) }, { run }));
  // 8 Mbit in the first 4 s. The last 2 s are no whole interval.
  expect(isps.A.monthly.transit).toBe(2);
});

it("a customer's percentile bill is a month's as it stands", async () => {
  const topology = { type: "line", routers: 1 };
  const isps = { A: { topology, demand: trace("0 r1 a 10000000") }, B: { topology, transit: priced({ perGB: 0 }) } };
  const links = [{ customer: "A/r1", provider: "B/r1", delay: "1ms", price: { perMbps: 3, interval: "10s" } }];
  const { A, B } = (await simulate({ isps, links, run })).isps;
  expect([A.monthly.transit, B.monthly.income]).toEqual([8 * 3, 8 * 3]);
});

it("all links between two peers are settled together", async () => {
  const topology = { type: "line", routers: 2, delay: "50ms" };
  const demand = { at: "all", rate: 10, requests: 40 };
  const isps = { A: { topology, demand }, B: { topology, producers: { at: "r1" } } };
  const links = ["r1", "r2"].map((router) => ({
    peers: [`A/${router}`, `B/${router}`],
    delay: "1ms",
    price: { perGB: 2 },
  }));
  const catalog = { objects: 1e9, size: "1GB", popularity: "uniform" };
  const results = await simulate({ isps, links, catalog, run });
  expect(results.links.filter((link) => link.kind === "peering" && link.dataBytes > 0).length).toBe(2);
  expect(results.isps.A.monthly.transit).toBeCloseTo((40 * 2 * MONTH) / 10, 3);
});
