import { describe, expect, test } from "vitest";
import { trace } from "../../support/scratch.js";
import { line, simulate } from "../../support/simulate.js";

/** Each request's delay in order, or "failed". They must be a second apart. */
const delays = ({ distributions }) =>
  distributions.totals.timeline.map((step) => (step.failed ? "failed" : step.meanDelayMs));
const everySecond = (count, object = (second) => `o${second}`) =>
  trace(...Array.from({ length: count }, (_, second) => `${second} r1 ${object(second)}`));
const one = { type: "line", routers: 1 };

describe("after a failure, requests are lost until routes converge", () => {
  const links = [
    ["r1", "r2", "10ms"],
    ["r2", "r3", "10ms"],
    ["r1", "r3", "40ms"],
  ];
  const isps = { A: { topology: { links }, demand: everySecond(6), transit: { at: "r3", delay: "50ms" } } };

  test.each([[["A/r2", "A/r3"]], ["A/r2"]])("%j", async (target) => {
    const events = [
      { at: "3.5s", up: target },
      { at: "0.5s", down: target },
    ];
    expect(delays(await simulate({ isps, events }))).toEqual([140, "failed", 180, 180, 180, 140]);
  });

  test("an ISP whose transit fails turns to its provider, and one with no other way gets Nacks", async () => {
    const scenario = {
      isps: { ...line(1, { demand: everySecond(4) }).isps, B: { topology: one, transit: { at: "r1", delay: "70ms" } } },
      links: [{ customer: "A/r1", provider: "B/r1", delay: "5ms" }],
      events: [
        { at: "0.5s", down: { transit: "A" } },
        { at: "2.5s", down: ["B/r1", "A/r1"] },
      ],
      forwarding: { convergence: "100ms" },
    };
    const results = await simulate(scenario);
    expect([delays(results), results.totals.drops]).toEqual([[100, 150, 150, "failed"], 0]);
  });
});

test("a packet on a link that goes down is lost", async () => {
  const { totals } = await simulate(
    line(2, { demand: everySecond(1) }, { events: [{ at: "5ms", down: ["A/r1", "A/r2"] }] }),
  );
  expect(totals).toMatchObject({ failed: 1, drops: 1, transitBytes: 0 });
});

test("a router that was down has lost its cache, and its consumers fail meanwhile", async () => {
  const events = [
    { at: "1.5s", down: "A/r1" },
    { at: "2.5s", up: "A/r1" },
  ];
  const isp = { demand: everySecond(5, () => "a"), cache: { size: 1 } };
  expect(delays(await simulate(line(1, isp, { events, forwarding: { convergence: 0 } })))).toEqual([
    100,
    0,
    "failed",
    100,
    0,
  ]);
});

test("an Interest on its way to a peer's customer does not ride the peer's transit when that route goes", async () => {
  const transit = { at: "r1", delay: "50ms" };
  const { totals } = await simulate({
    isps: {
      A: { topology: one, demand: everySecond(2), transit },
      B: { topology: one, transit },
      X: { topology: one, producers: { at: "r1" } },
    },
    links: [
      { peers: ["A/r1", "B/r1"], delay: "20ms" },
      { customer: "X/r1", provider: "B/r1", delay: "1ms" },
    ],
    events: [{ at: "10ms", down: "X/r1" }],
    forwarding: { convergence: 0 },
  });
  expect(totals).toMatchObject({ failed: 1, originFetches: 1, freeRiddenBytes: 0, transitBytes: 1000 });
});

describe("a cache that changes", () => {
  const demand = everySecond(6, (second) => "abccba"[second]);
  const after = async (cache) =>
    delays(await simulate(line(1, { demand, cache: { size: 3 } }, { events: [{ at: "2.5s", isp: "A", cache }] })));

  test.each([
    [{ size: 2 }, [0, 0, 100]],
    [{ size: 2, replacement: "fifo" }, [0, 0, 100]],
    [{ replacement: "sieve", placement: "lcd" }, [0, 0, 0]],
    ["none", [100, 100, 100]],
  ])("to %j keeps what it can", async (cache, expected) => {
    expect((await after(cache)).slice(3)).toEqual(expected);
  });
});

describe("demand that changes", () => {
  const catalog = { objects: 100, popularity: "uniform" };

  test("follows the new rate, and can start and stop", async () => {
    const events = [
      { at: "10s", isp: "A", demand: { rate: 10, arrivals: "constant" } },
      { at: "20s", isp: "A", demand: { rate: 100 } },
      { at: "30s", isp: "A", demand: "none" },
    ];
    expect((await simulate(line(1, {}, { catalog, events, run: { duration: "40s" } }))).totals.requests).toBe(1100);
  });

  test("keeps the ISP's exact total", async () => {
    const events = [{ at: "5s", isp: "A", demand: { rate: 1000 } }];
    const results = await simulate(line(2, { demand: { rate: 10, requests: 500 } }, { catalog, events }));
    expect(results.totals.requests).toBe(500);
    expect(results.measuredSeconds).toBeLessThan(6);
  });
});

test.each([
  [{ down: "A/r9" }, /events\[0\]\.down: A has no router "r9"/],
  [{ down: ["A/r1", "A/r3"] }, /there is no link between A\/r1 and A\/r3/],
  [{ up: { transit: "A/r1" } }, /A\/r1 has no transit link/],
  [{ down: { peering: ["A", "A"] } }, /do not peer/],
  [{ isp: "a", cache: { size: 1 } }, /Did you mean "A"/],
  [{ isp: "A" }, /changes nothing/],
  [{ isp: "A", demand: { rate: 2 } }, /a trace cannot be changed/],
  [{ isp: "A", scheme: "cs-era" }, /events\[0\]\.scheme: cs-era works on objects of several chunks/],
])("the event %j is refused before the run", async (event, message) => {
  await expect(simulate(line(3, { demand: everySecond(1) }, { events: [{ at: "1s", ...event }] }))).rejects.toThrow(
    message,
  );
});
