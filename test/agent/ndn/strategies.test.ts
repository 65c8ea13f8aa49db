import { describe, expect, test } from "vitest";
import { trace } from "../../support/scratch.js";
import { line, simulate } from "../../support/simulate.js";

const sent = (results, from, to) =>
  results.links.find((link) => link.from === from && link.to === to) ?? { interests: 0 };

/** Two equal ways from r1 to r4, and a longer one by r5. */
function diamond(demand, forwarding, rest = {}) {
  const pairs = ["r1 r2", "r1 r3", "r2 r4", "r3 r4", "r1 r5"].map((pair) => [...pair.split(" "), "10ms"]);
  const topology = { links: [...pairs, ["r5", "r4", "11ms"]] };
  return simulate({ isps: { A: { topology, demand, transit: { at: "r4", delay: "50ms" } } }, forwarding, ...rest });
}
const firstHops = (results) => ["r2", "r3", "r5"].map((router) => sent(results, "A/r1", `A/${router}`).interests);

describe("best-route", () => {
  test("suppresses for 10 ms, doubling to 250 ms", async () => {
    // With a request every 5 ms, Interests go out at 0, 10, 30, 70, 150, 310, 560 and 810 ms.
    const demand = trace(...Array.from({ length: 200 }, (_, i) => `${(5 * i) / 1000} r1 a`));
    const interestsUnder = async (strategy) =>
      sent(
        await simulate(line(1, { demand, transit: { at: "r1", delay: "1s" } }, { forwarding: { strategy } })),
        "A/r1",
        "origin",
      ).interests;
    expect([await interestsUnder("best-route"), await interestsUnder("aggregate")]).toEqual([8, 1]);
  });

  test("sends a retransmission to the other equal-cost next hop", async () => {
    const rest = { transfer: { timeout: "200ms", tries: 2 }, events: [{ at: 0, down: ["A/r2", "A/r4"] }] };
    const results = await diamond(trace("0 r1 a"), { strategy: "best-route" }, rest);
    expect([firstHops(results), results.totals.meanDelayMs]).toEqual([[1, 1, 0], 340]);
  });
});

test("multicast uses every equal-cost next hop, and the second copy is Nacked as a duplicate", async () => {
  const results = await diamond(trace("0 r1 a"), { strategy: "multicast" });
  expect(firstHops(results)).toEqual([1, 1, 0]);
  expect(sent(results, "A/r3", "A/r1").nacks).toBe(1);
  expect(results.totals).toMatchObject({ originFetches: 1, transitBytes: 1000, meanDelayMs: 140, retransmissions: 0 });
});

test("random spreads evenly over the equal-cost next hops", async () => {
  const demand = trace(...Array.from({ length: 2000 }, (_, i) => `${i} r1 a`));
  const [first, second, longer] = firstHops(await diamond(demand, { strategy: "random" }));
  expect([first + second, longer]).toEqual([2000, 0]);
  expect(Math.abs(first - 1000)).toBeLessThan(4 * Math.sqrt(500));
});

test.each([
  [3, 1],
  [4, 0],
])("with a HopLimit of %i, %i request fails over three links", async (hopLimit, failed) => {
  expect((await simulate(line(3, { demand: trace("0 r1 a") }, { forwarding: { hopLimit } }))).totals.failed).toBe(
    failed,
  );
});

test("a full PIT Nacks new names, but still aggregates", async () => {
  const demand = trace("0 r2 a", "0 r2 b", "0 r1 c", "0 r1 a", "1 r1 c");
  const results = await simulate(line(2, { demand }, { forwarding: { pitSize: 2 } }));
  expect(results.totals).toMatchObject({ failed: 1, aggregated: 1, originFetches: 3, peakPitEntries: 2 });
  expect(sent(results, "A/r2", "A/r1").nacks).toBe(1);
});

describe("a link", () => {
  const catalog = { objects: 1e12, popularity: "uniform" };

  test.each([1, 3])("that loses 10% each way fails a request of %i tries as often as it should", async (tries) => {
    const transit = { at: "r1", delay: "1ms", loss: "10%" };
    const { totals } = await simulate(
      line(1, { demand: { rate: 10, requests: 40_000 }, transit }, { catalog, transfer: { tries } }),
    );
    const expected = 40_000 * (1 - 0.9 * 0.9) ** tries;
    expect(Math.abs(totals.failed - expected)).toBeLessThan(4 * Math.sqrt(expected));
  });

  test.each([0.3, 0.6, 0.8])("at a Poisson load of %d has the queueing delay of M/D/1", async (load) => {
    // Data takes 1 ms to send, and Interests no time.
    const isp = {
      demand: { rate: 1000 * load, requests: 300_000 },
      transit: { at: "r1", delay: "5ms", bandwidth: "8Mbps" },
    };
    const { totals } = await simulate(line(1, isp, { catalog, forwarding: { interestSize: 0 } }));
    const waitMs = load / (2 * (1 - load));
    expect(Math.abs((totals.meanDelayMs - 11) / waitMs - 1)).toBeLessThan(0.03);
  });
});
