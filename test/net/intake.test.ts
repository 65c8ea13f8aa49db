import { expect, test } from "vitest";
import { HAS_EXTRAS, RETRY_HIT } from "../../agent/engine/flags.js";
import { Delivery, Kind, Outcome } from "../../agent/engine/packet.js";
import { Simulation } from "../../agent/simulation.js";
import { Inbox } from "../../agent/sync/inbox.js";
import { Intake } from "../../agent/sync/intake.js";
import { prepare } from "../../api/running/prepare.js";
import { twoIsps } from "./harness.js";
import { packed } from "./puppet.js";

const MS = 1e6;
const NEVER = Number.POSITIVE_INFINITY;
const scenario = twoIsps();
scenario.isps.C = scenario.isps.A;
scenario.links.push({ peers: ["C/r1", "A/r1"], delay: "5ms" });
const { plans, registry } = await prepare(scenario, {});
const [planOfA, , { agent: agentOfC }] = ["A", "B", "C"].map((name) =>
  plans.find(({ shares }) => shares[0].isp.name === name),
);
const portTo = (isp) => planOfA.shares[0].isp.borders.find(({ neighbourName }) => neighbourName === isp).port;

/** A has executed all before 12 ms. C has said that it does nothing before 10 ms, and is 5 ms away. */
function fromC(fields, batch = {}) {
  const intake = new Intake(new Simulation(planOfA, registry), 0);
  intake.skipTo(10 * MS);
  const { timeNs = 15 * MS } = fields;
  const packets = packed({ face: portTo("C"), timeNs, ...fields });
  intake.take(agentOfC, { atNs: 12 * MS, firstNs: 12 * MS, pathEvents: 0, packets, extras: [], ...batch }, 12 * MS);
}

const control = { kind: Kind.Control, delivery: Delivery.Border, sizeBytes: 9, flags: HAS_EXTRAS };
const message = { kind: "offer", sizeBytes: 9, body: 1 };

test("packets that keep the rules are taken", () => {
  expect(() => fromC({})).not.toThrow();
  expect(() => fromC(control, { extras: [{ message }] })).not.toThrow();
});

test.each([
  ["on another agent's link", { face: portTo("B") }, {}, /link that it does not have/],
  ["on no link", { face: -1 }, {}, /link that it does not have/],
  ["in the past", { timeNs: 11 * MS }, {}, /in the past/],
  ["faster than its link", { timeNs: 15 * MS - 1 }, {}, /sooner than its promise/],
  ["without a time", { timeNs: Number.NaN }, {}, /malformed/],
  ["that is a timer", { kind: Kind.SchemeTimer }, {}, /malformed/],
  ["that is a change", { kind: Kind.Change }, {}, /malformed/],
  ["that is a suggestion from outside", { kind: Kind.Suggestion }, {}, /malformed/],
  ["of endless size", { sizeBytes: NEVER }, {}, /malformed/],
  ["with half a name", { name: 0.5 }, {}, /malformed/],
  ["with negative hops", { kind: Kind.Data, milliHops: -1 }, {}, /malformed/],
  ["that is an Interest with a flag of Data", { flags: RETRY_HIT }, {}, /malformed/],
  ["of Data that failed", { kind: Kind.Data, outcome: Outcome.Failed }, {}, /malformed/],
  [
    "that poses as one of the ISP's own routers",
    { ...control, delivery: Delivery.Unicast },
    { extras: [{ message }] },
    /malformed/,
  ],
  ["without its message", control, {}, /without its message/],
  ["without the extras that it announces", { flags: HAS_EXTRAS }, {}, /malformed/],
  ["with an extra that nobody knows", { flags: HAS_EXTRAS }, { extras: [{ colour: 1 }] }, /malformed/],
  ["with an extra that stays in its router", { flags: HAS_EXTRAS }, { extras: [{ local: 1 }] }, /malformed/],
  ["with an extra of the wrong type", { flags: HAS_EXTRAS }, { extras: [{ firstNonce: "1" }] }, /malformed/],
  ["smaller than its message", { ...control, sizeBytes: 1 }, { extras: [{ message }] }, /without its message/],
  ["beside a stray message", {}, { extras: [{ message }] }, /stray/],
  ["that is cut short", {}, { packets: new Uint8Array(63) }, /part of a packet/],
  ["that is not announced", {}, { firstNs: 16 * MS }, /misstated/],
  ["from an agent that takes back its promise", {}, { firstNs: 11 * MS }, /in the past/],
  ["from an agent with no time", {}, { firstNs: Number.NaN }, /in the past/],
  ["from an agent that keeps another beat", {}, { atNs: 13 * MS }, /out of turn/],
  ["after an endless chain of events", {}, { pathEvents: NEVER }, /cannot be read/],
])("a packet %s is refused, and its sender named", (_, fields, batch, expected) => {
  expect(() => fromC(fields, batch)).toThrow(
    expect.objectContaining({ agent: agentOfC, message: expect.stringMatching(expected) }),
  );
});

test.each([[[1, 1, 1]], [[2]]])(
  "batches from the agents %j are out of turn, where 1 is the only neighbour",
  (senders) => {
    const inbox = new Inbox([1]);
    expect(() => senders.map((from) => inbox.deliver(from, {}))).toThrow(/out of turn/);
  },
);
