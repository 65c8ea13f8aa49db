import { expect, test } from "vitest";
import { check } from "../../../dist/index.js";
import { trace } from "../../support/scratch.js";
import { simulate } from "../../support/simulate.js";

/** Each request's delay in order, or "failed". They must be a second apart. */
const delays = ({ distributions }) =>
  distributions.totals.timeline.map((step) => (step.failed ? "failed" : step.meanDelayMs));
const everySecond = (count) => trace(...Array.from({ length: count }, (_, second) => `${second} r1 o${second}`));
const topology = { type: "line", routers: 4, delay: "10ms" };
const one = { type: "line", routers: 1 };
const alone = (events, producers = [{ name: "camera", at: "r2" }]) => ({
  isps: { A: { topology, producers, demand: everySecond(5) } },
  events,
});

test.each(["camera", "A/r2"])(
  "once %s has moved, its old router refuses Interests until routes converge",
  async (move) => {
    const results = await simulate(alone([{ at: "0.5s", move, to: "A/r4" }]));
    expect([delays(results), results.totals.failedBy.noRoute]).toEqual([[20, "failed", 60, 60, 60], 1]);
    expect([results.routers["A/r2"].produced, results.routers["A/r4"].produced]).toEqual([1, 3]);
  },
);

test("routes that converge after one move lead nowhere if the producer has moved on, and on again if it is back", async () => {
  const moves = (...stays) => stays.map(([at, router]) => ({ at, move: "camera", to: `A/${router}` }));
  const onward = await simulate(alone(moves(["0.5s", "r3"], ["1.2s", "r4"])));
  expect(delays(onward)).toEqual([20, "failed", "failed", 60, 60]);
  const back = await simulate(alone(moves(["0.2s", "r3"], ["0.4s", "r2"])));
  expect(delays(back)).toEqual([20, 20, 20, 20, 20]);
});

test("a named producer leaves the others at its router behind", async () => {
  const producers = [
    { name: "first", at: "r2", objects: { from: 1, to: 1 } },
    { at: "r2", objects: { from: 2, to: 2 } },
  ];
  const demand = [1, 2].map((id) => ({
    name: `o${id}`,
    at: "r1",
    rate: 1,
    arrivals: "constant",
    objects: { from: id, to: id },
  }));
  const { totals } = await simulate({
    catalog: { objects: 2, popularity: "uniform" },
    isps: { A: { topology, producers, demand } },
    events: [{ at: 0, move: "first", to: "A/r1" }],
    forwarding: { convergence: "3s" },
    run: { duration: "5s" },
  });
  expect(totals.groups).toMatchObject({ o1: { failed: 3, meanDelayMs: 0 }, o2: { failed: 0, meanDelayMs: 20 } });
});

test("between ISPs the new routes are valley-free: a peer's producer is reached, and its provider's is not", async () => {
  const results = await simulate({
    isps: {
      A: {
        topology: one,
        demand: everySecond(6),
        producers: { name: "camera", at: "r1" },
        transit: { at: "r1", delay: "50ms" },
      },
      peer: { topology: one },
      beyond: { topology: one },
    },
    links: [
      { peers: ["A/r1", "peer/r1"], delay: "2ms" },
      { customer: "peer/r1", provider: "beyond/r1", delay: "3ms" },
    ],
    events: [
      { at: "0.5s", move: "camera", to: "peer/r1" },
      { at: "2.5s", move: "camera", to: "beyond/r1" },
    ],
  });
  expect([delays(results), results.totals.freeRiddenBytes]).toEqual([[0, "failed", 4, "failed", 100, 100], 0]);
});

test.each([
  [{ move: "camra", to: "A/r1" }, undefined, 'events[0].move: no producer is called "camra". Did you mean "camera"?'],
  [
    { move: "A/r3", to: "A/r1" },
    undefined,
    "events[0].move: A/r3 has no producer at that time. The producers are then at: A/r2.",
  ],
  [{ move: "camera", to: "r1" }, undefined, "events[0].to: expected ISP/router"],
  [{ move: "camera" }, undefined, "events[0].to: is missing"],
  [
    { move: "x", to: "A/r1" },
    [{ name: "x", at: ["r2", "r3"] }],
    "is at several routers. Name the one that it leaves: A/r2, A/r3.",
  ],
])("%j is refused", async (event, producers, message) => {
  await expect(check(alone([{ at: "1s", ...event }], producers))).rejects.toThrow(message);
});
