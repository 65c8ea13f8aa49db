import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { Simulation } from "../../agent/simulation.js";
import { prepare } from "../../api/running/prepare.js";
import { checkedTally } from "../../coordinator/run/tally-check.js";
import { credentials } from "../../shared/net/handshake.js";
import { listen } from "../../shared/net/listener.js";
import { PortCounts } from "../../shared/results/tally.js";
import { scratch, trace } from "../support/scratch.js";
import { startAgent, twoIsps } from "./harness.js";
import { openRun, Puppet, packed } from "./puppet.js";

const NEVER = Number.POSITIVE_INFINITY;
const B_DID = "^Agent 2 \\(B, at 127.0.0.1\\) ";

function withTraceInA() {
  const scenario = twoIsps();
  scenario.isps.A.demand = trace("0 r1 x");
  scenario.isps.B.demand = scenario.defaults.demand;
  delete scenario.defaults.demand;
  return scenario;
}

describe("the run ends, names the offender and writes nothing, when a seat's holder sends", () => {
  const frameOf4GiB = Buffer.from("82ff000000010000000000000000", "hex");
  test.each([
    ["an oversized frame", (_, raw) => raw.write(frameOf4GiB), "sent an oversized frame"],
    ["bytes that are no frame", (_, raw) => raw.write(Buffer.alloc(64, 0xff)), "sent bytes that are no WebSocket"],
    ["text", (socket) => socket.send("hello"), "sent a message that cannot be read"],
    ["garbage", (socket) => socket.send(Buffer.from("00000000ffffffffc1c1", "hex")), "sent a message that cannot"],
    ["a count of frames that were never sent", (socket) => socket.send(Buffer.alloc(4, 9)), "sent a message that"],
  ])("%s", async (_, strike, expected) => {
    const out = join(scratch(), "out");
    const { seats, failure } = await openRun(twoIsps(), { out });
    const socket = new WebSocket(seats[1].url, { headers: credentials(seats[1].token, "s") }).on("error", () => {});
    const [[response]] = await Promise.all([once(socket, "upgrade"), once(socket, "open")]);
    strike(socket, response.socket);
    expect(await failure).toMatch(new RegExp(B_DID + expected));
    expect(existsSync(out)).toBe(false);
  });

  test.each([
    ["a message of the wrong shape", (b) => b.say({ type: "progress", progress: { nowNs: "x" } }), "sent a malformed"],
    ["a message out of turn", (b) => b.say({ type: "saved", outcome: "saved" }), 'sent "saved" out of turn'],
    ["a request for another's trace", (b) => b.say({ type: "need-block", isp: 0, block: 0 }), "asked for a block"],
    ["a batch for nobody", (b) => b.sendBatch(7, {}), "sent a batch by a way"],
    ["a flood of batches", (b) => [0, 1].map((atNs) => b.sendBatch(0, { atNs })), "sent a batch out of turn"],
    [
      "a stop that was not granted",
      (b, a) => [a, b].map((each, atNs) => each.say({ type: "stopped", stop: { atNs, nextNs: 5 } })),
      "stopped at another time",
    ],
  ])("%s", async (_, strike, expected) => {
    const { seats, failure } = await openRun(withTraceInA());
    const [a, b] = await Promise.all(seats.map(Puppet.dial));
    await Promise.all([a.sitDown(), b.sitDown()]);
    strike(b, a);
    expect(await failure).toMatch(new RegExp(B_DID + expected));
    expect((await a.next("bye")).failure).toMatch(/^Agent 2/);
  });
});

describe("a real agent names a peer that sends", () => {
  /** A has a request at time 0. B keeps the rules for two rounds, with nothing to do before 50 ms. */
  async function strikeAtA(isDirect, fieldsFor) {
    const out = join(scratch(), "out");
    const { seats, failure } = await openRun(withTraceInA(), { local: ["A"], out, checkpointEvery: NEVER });
    const b = await Puppet.dial(seats[0]);
    let way = b;
    const dialPeers = async ([{ address, token, proof }]) => {
      const url = `ws://${address.host}:${address.port}`;
      await expect(Puppet.dial({ url, token: seats[0].token })).rejects.toThrow(/not one of this run's/);
      way = await Puppet.dial({ url, token, proof });
    };
    const plan = await b.sitDown(isDirect ? dialPeers : undefined);
    const exchange = () => {
      way.sendBatch(0, { firstNs: 5e7 });
      return way.next("batch");
    };
    await exchange();
    b.say({ type: "stopped", stop: { atNs: 0, nextNs: 0 } });
    await b.next("grant");
    await exchange();
    const fields = fieldsFor(plan.shares[0].isp.borders[0].port ^ 1);
    const atNs = plan.cadence.beatNs;
    way.sendBatch(0, { atNs, firstNs: atNs, packets: packed(fields) });
    const message = await failure;
    expect(existsSync(out)).toBe(false);
    return message;
  }

  test("a packet under a forged sender, over their own link", async () => {
    // The port of A's transit link, at which only the origin sends.
    const message = await strikeAtA(true, (port) => ({ face: port ^ 2, timeNs: 1e8 }));
    expect(message).toMatch(new RegExp(`${B_DID}sent a packet over a link that it does not have.* Agent 1 .* saw it`));
  });

  test("a packet in the past, through the relay", async () => {
    const message = await strikeAtA(false, (port) => ({ face: port, timeNs: 0 }));
    expect(message).toMatch(new RegExp(`${B_DID}sent a packet for 0 ns, which is in the past`));
  });
});

describe("a report", async () => {
  const { plans, registry } = await prepare(twoIsps(), {});
  const reportOf = (agent) => structuredClone(new Simulation(plans[agent], registry).finish(0));
  const portOfA = plans[0].shares[0].isp.borders[0].port;

  test("is taken from its own agent, and not from another", () => {
    expect(checkedTally(reportOf(1), plans[1]).isps[0].isp).toBe(1);
    expect(() => checkedTally(reportOf(0), plans[1])).toThrow(/other routers than its own/);
  });

  test.each([
    [(tally) => tally.isps[0].counts.pop(), /other routers/],
    [(tally) => Object.assign(tally, { ports: Int32Array.of(portOfA), portCounts: [new PortCounts()] }), /other links/],
    [(tally) => tally.meters.push({ port: portOfA, bytes: 1, samples: new Float64Array(0) }), /other links/],
    [(tally) => Object.assign(tally.distributions[0], { isp: 0 }), /other ISPs/],
    [(tally) => Object.assign(tally.distributions[0].counts, { stepNs: 0 }), /malformed report.*stepNs/],
    [(tally) => Object.assign(tally.isps[0].counts[0], { hits: Number.NaN }), /malformed report.*hits/],
    [(tally) => Object.assign(tally.isps[0].counts[0], { requests: 1 }), /do not add up/],
  ])("is refused after %s", (spoil, expected) => {
    const tally = reportOf(1);
    spoil(tally);
    expect(() => checkedTally(tally, plans[1])).toThrow(expected);
  });
});

describe("an agent leaves a coordinator that sends", async () => {
  const { plans } = await prepare(twoIsps(), {});
  const runId = "r".repeat(21);
  const withIsp = (keys) => ({
    ...plans[1],
    shares: [{ ...plans[1].shares[0], isp: { ...plans[1].shares[0].isp, ...keys } }],
  });
  const bait = join(scratch({ "bait.js": 'console.log("loaded");' }), "bait.js");

  test.each([
    ["a path for a run's name", { runId: `../../${runId}`, plan: plans[1] }, /malformed message \(at runId\)/],
    ["a link to no router", { runId, plan: withIsp({ links: [{ from: 0, to: 9, delayNs: 1 }] }) }, /malformed message/],
    ["a file for a scheme", { runId, plan: withIsp({ scheme: { type: bait, parameters: {} } }) }, /needs the scheme/],
  ])("%s", async (_, welcome, expected) => {
    const coordinator = new Puppet();
    const gate = { admit: () => coordinator, hearPulse() {} };
    const listener = await listen({ host: "127.0.0.1", mostFrameBytes: 1e6 }, gate);
    onTestFinished(() => listener.close());
    coordinator.say({ type: "welcome", ...welcome });
    const agent = startAgent({ url: `ws://127.0.0.1:${listener.port}`, token: "t" });
    const { code, stdout, stderr } = await agent.done;
    expect(stderr).toMatch(expected);
    expect([code > 0, stdout, readdirSync(agent.cwd)]).toEqual([true, "", []]);
  });
});
