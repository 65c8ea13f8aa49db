import { describe, expect, test } from "vitest";
import { Route } from "../../../../../agent/contracts/route.js";
import { Bench, PEER_SESSION } from "./bench.js";

const HOLDER = Route.towards(1);
const PARTNER = Route.across(0);
const offer = (names, share) => [{ kind: "offer", body: { names, share: expect.closeTo(share, 9) } }];

/** Names 1 and 2 are lent, for 2% of requests, and name 50 is borrowed. */
function agreed() {
  const bench = new Bench("A");
  bench.open({ 1: 12, 2: 8 });
  bench.fromPeer("counterOffer", { names: [50], lentShare: 0.02 });
  // So long that the loans have lasted for all of the time that the next status covers.
  bench.nowNs = 1e15;
  return bench;
}

describe("negotiation", () => {
  test("offers the most popular names that make up P_sum ± α", () => {
    // 3% is too much; 1.2% fits; 1% more would overshoot 2.1%; 0.8% makes 2%.
    const bench = new Bench("A");
    expect(bench.open({ 1: 30, 2: 12, 3: 10, 4: 8, 5: 1 })).toMatchObject(offer([2, 4], 0.02));
    expect(bench.feed.at(-1)).toBe("A offers M 2 cached items, worth 2.0% of requests.");
  });

  test("offers Δ_P less after each refusal, and then gives up", () => {
    const bench = new Bench("A");
    expect(bench.open({ 1: 5, 2: 5, 3: 5, 4: 5 })).toMatchObject(offer([1, 2, 3, 4], 0.02));
    expect(bench.fromPeer("refusal")).toMatchObject(offer([1, 2, 3], 0.015));
    expect(bench.fromPeer("refusal")).toMatchObject(offer([1, 2], 0.01));
    expect(bench.fromPeer("refusal")).toMatchObject(offer([1], 0.005));
    expect(bench.fromPeer("refusal")).toEqual([]);
    expect(bench.routeOf(1, true)).toBe(Route.ordinary);
  });

  test("starts lower when it cannot make up P_sum itself", () => {
    expect(new Bench("A").open({ 1: 6, 2: 4, 3: 2 })).toMatchObject(offer([1, 2], 0.01));
  });

  test("tells its routers of the counter-offer, and goes on to offer what is left", () => {
    const bench = new Bench("A");
    bench.open({ 1: 20, 2: 10, 3: 10 });
    expect(bench.fromPeer("counterOffer", { names: [50] })).toMatchObject(offer([2, 3], 0.02));
    expect(bench.sentInside("advertisement")).toMatchObject([{ place: PARTNER, added: [50] }]);
    expect(bench.scheme.table(9).rows).toContainEqual({ name: 50, at: "M" });
  });

  test("answers an offer with other names of the same worth", () => {
    const bench = new Bench("Z");
    expect(bench.open({ 1: 15, 2: 10, 3: 5 })).toEqual([]);
    expect(bench.fromPeer("offer", { names: [1, 50], share: 0.015 })).toMatchObject([
      { kind: "counterOffer", sizeBytes: 42 + 2 * 128, body: { names: [2, 3] } },
    ]);
    expect([bench.routeOf(50), bench.routeOf(2, true)]).toEqual([PARTNER, HOLDER]);
  });

  test("refuses an offer that it cannot match, and does not use it", () => {
    const bench = new Bench("Z");
    bench.open({ 1: 30, 2: 10 });
    expect(bench.fromPeer("offer", { names: [50], share: 0.02 })).toMatchObject([{ kind: "refusal" }]);
    expect(bench.routeOf(50)).toBe(Route.ordinary);
  });

  test("serves a partner only what it has lent", () => {
    const bench = new Bench("A");
    bench.open({ 1: 20, 2: 1 });
    bench.fromPeer("counterOffer", { names: [50] });
    expect([1, 2, 50].map((name) => bench.routeOf(name, true))).toEqual([HOLDER, Route.ordinary, Route.ordinary]);
  });
});

describe("the balance", () => {
  const lookUp = (bench, name, times) => Array.from({ length: times }, () => bench.routeOf(name, true));

  test("is restored by the side that gives more", () => {
    // With the guess of 6 in 500, name 1 has 600 in 10,000: 6%, which is the excess of 6% + 2% over 2%.
    const bench = agreed();
    lookUp(bench, 1, 594);
    lookUp(bench, 2, 196);
    expect(bench.fromPeer("status", { requests: 9500, lentShare: 0.02 })).toMatchObject([
      { kind: "withdrawal", body: { names: [1], lentShare: expect.closeTo(0.02, 6) } },
    ]);
    expect(bench.feed.at(-1)).toMatch(/^A withdraws 1 cached item .* 8\.0% .* 2\.0%/);
  });

  test.each([
    ["gives a little more", 0.01],
    ["gives less", 0.3],
  ])("is left alone by a side that %s", (_, lentShare) => {
    const bench = agreed();
    lookUp(bench, 1, 20);
    expect(bench.fromPeer("status", { requests: 1000, lentShare })).toEqual([]);
  });
});

describe("a withdrawal", () => {
  test("of a lent name is acknowledged only once the partner has confirmed, and it is served until then", () => {
    const bench = agreed();
    const [{ kind, body }] = bench.fromHolder("advertisement", { place: HOLDER, added: [], withdrawn: [1], serial: 4 });
    expect([kind, body.names]).toEqual(["withdrawal", [1]]);
    expect([bench.routeOf(1), bench.routeOf(1, true)]).toEqual([Route.ordinary, HOLDER]);
    expect(bench.sentInside("acknowledgement")).toEqual([]);
    bench.fromPeer("confirmation", { serial: body.serial });
    expect(bench.sentInside("acknowledgement")).toEqual([{ serial: 4 }]);
    expect(bench.routeOf(1, true)).toBe(Route.ordinary);
  });

  test("by the partner is confirmed only once all routers have acknowledged", () => {
    const bench = agreed();
    expect(bench.fromPeer("withdrawal", { names: [50], serial: 3 })).toEqual([]);
    expect(bench.routeOf(50)).toBe(Route.ordinary);
    const { serial } = bench.sentInside("advertisement").at(-1);
    expect(bench.fromHolder("acknowledgement", { serial })).toMatchObject([
      { kind: "confirmation", body: { serial: 3 } },
    ]);
  });
});

describe("a peer that restarts", () => {
  test.each([
    ["says goodbye", "goodbye", PEER_SESSION],
    ["greets anew, its goodbye lost", "proposal", 99],
  ])("and %s leaves nothing borrowed, lent or held back", (_, kind, session) => {
    const bench = agreed();
    bench.fromHolder("advertisement", { place: HOLDER, added: [], withdrawn: [1], serial: 4 });
    bench.fromPeer(kind, { session });
    expect([bench.routeOf(50), bench.routeOf(2, true)]).toEqual([Route.ordinary, Route.ordinary]);
    expect(bench.sentInside("acknowledgement")).toEqual([{ serial: 4 }]);
  });

  test("is not sent a confirmation that was meant for its predecessor", () => {
    const bench = agreed();
    bench.fromPeer("withdrawal", { names: [50], serial: 1 });
    const { serial } = bench.sentInside("advertisement").at(-1);
    bench.fromPeer("proposal", { session: 99 });
    expect(bench.fromHolder("acknowledgement", { serial })).toEqual([]);
  });
});

test("messages that are left over, unasked for or malformed change nothing", () => {
  const bench = agreed();
  for (const [kind, body] of [
    ["withdrawal", { names: [50], serial: 1, yourSession: 5 }],
    ["withdrawal", { names: [50], serial: 1, session: 6 }],
    ["goodbye", { session: 6 }],
    ["counterOffer", { names: [60] }],
    ["refusal", {}],
    ["confirmation", { serial: 12 }],
    ["offer", { names: [-1], share: 0.01 }],
    ["offer", { names: "60", share: 0.01 }],
    ["status", { requests: Number.NaN }],
    ["advertisement", { place: HOLDER, added: [60], withdrawn: [], serial: 0 }],
  ]) {
    expect(bench.fromPeer(kind, body), kind).toEqual([]);
  }
  bench.scheme.onBorderMessage({ kind: "offer", sizeBytes: 0, body: null }, 0);
  expect([bench.routeOf(50), bench.routeOf(60), bench.routeOf(1, true)]).toEqual([PARTNER, Route.ordinary, HOLDER]);
});

test("only a lookup that misses removes that place from the table, and leaves another", () => {
  const bench = agreed();
  bench.fromHolder("advertisement", { place: HOLDER, added: [50], withdrawn: [], serial: 0 });
  expect(bench.routeOf(50)).toBe(HOLDER);
  for (const reason of ["congestion", "duplicate"]) bench.scheme.onRefused(50, HOLDER, {}, reason);
  expect(bench.routeOf(50)).toBe(HOLDER);
  bench.scheme.onRefused(50, HOLDER, {}, "miss");
  expect(bench.routeOf(50)).toBe(PARTNER);
  bench.scheme.onRefused(50, PARTNER, {}, "miss");
  expect(bench.routeOf(50)).toBe(Route.ordinary);
});
