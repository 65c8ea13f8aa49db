import { expect, test } from "vitest";
import { Kind, Outcome } from "../../agent/engine/packet.js";
import { Simulation } from "../../agent/simulation.js";
import { Inbox } from "../../agent/sync/inbox.js";
import { Intake } from "../../agent/sync/intake.js";
import { prepare } from "../../api/prepare.js";
import { twoIsps } from "./harness.js";
import { packed } from "./puppet.js";

const MS = 1e6;
const NEVER = Number.POSITIVE_INFINITY;
const scenario = twoIsps();
scenario.isps.C = scenario.isps.A;
scenario.links.push({ peers: ["C/r1", "A/r1"], delay: "5ms" });
const { plans, registry } = await prepare(scenario, {});
const portTo = (isp) => plans[0].shares[0].isp.borders.find(({ neighbourName }) => neighbourName === isp).port;

/** A has executed all before 12 ms. C has said that it does nothing before 10 ms, and is 5 ms away. */
function fromC(fields, batch = {}) {
  const intake = new Intake(new Simulation(plans[0], registry), 0, 3, 0);
  intake.expectRound([9 * MS, 9 * MS, 10 * MS], 9 * MS);
  intake.doneBeforeNs = 12 * MS;
  const { timeNs = 15 * MS } = fields;
  const packets = packed({ face: portTo("C"), timeNs, ...fields });
  intake.take(2, { round: 1, earliestNs: [timeNs, NEVER, 20 * MS], packets, messages: [], ...batch });
}

const control = { kind: Kind.Control, code: 2, sizeBytes: 9 };
const message = { kind: "offer", sizeBytes: 9, body: 1 };

test("packets that keep the rules are taken", () => {
  expect(() => fromC({})).not.toThrow();
  expect(() => fromC(control, { messages: [message] })).not.toThrow();
});

test.each([
  ["on another agent's link", { face: portTo("B") }, {}, /link that it does not have/],
  ["on no link", { face: -1 }, {}, /link that it does not have/],
  ["in the past", { timeNs: 11 * MS }, {}, /in the past/],
  ["faster than its link", { timeNs: 15 * MS - 1 }, {}, /sooner than its promise/],
  ["without a time", { timeNs: Number.NaN }, {}, /malformed/],
  ["that is a timer", { kind: Kind.Timer }, {}, /malformed/],
  ["that is a change", { kind: Kind.Change }, {}, /malformed/],
  ["that is a suggestion from outside", { kind: Kind.Suggestion }, {}, /malformed/],
  ["of endless size", { sizeBytes: NEVER }, {}, /malformed/],
  ["with half a name", { name: 0.5 }, {}, /malformed/],
  ["with negative hops", { milliHops: -1 }, {}, /malformed/],
  ["of Data that failed", { kind: Kind.Data, code: Outcome.Failed }, {}, /malformed/],
  ["that poses as one of the ISP's own routers", { ...control, code: 0 }, { messages: [message] }, /malformed/],
  ["without its message", control, {}, /without its message/],
  ["with a wrong handle", { ...control, nonce: 1 }, { messages: [message, message] }, /without its message/],
  ["smaller than its message", { ...control, sizeBytes: 1 }, { messages: [message] }, /without its message/],
  ["beside a stray message", {}, { messages: [message] }, /stray/],
  ["that is cut short", {}, { packets: new Uint8Array(63) }, /part of a packet/],
  ["that is not announced", {}, { earliestNs: [NEVER, NEVER, 20 * MS] }, /misstated/],
  ["from an agent that takes back its promise", {}, { earliestNs: [15 * MS, NEVER, 9.5 * MS] }, /in the past/],
  ["from an agent with no time", {}, { earliestNs: [15 * MS, Number.NaN, 20 * MS] }, /in the past/],
])("a packet %s is refused, and its sender named", (_, fields, batch, expected) => {
  expect(() => fromC(fields, batch)).toThrow(
    expect.objectContaining({ agent: 2, message: expect.stringMatching(expected) }),
  );
});

test.each([[[0, 0]], [[2]], [[-1]], [[0.5]]])("batches for the rounds %j are out of turn", (rounds) => {
  const inbox = new Inbox(2);
  expect(() => rounds.map((round) => inbox.deliver(1, { round }))).toThrow(/out of turn/);
});
