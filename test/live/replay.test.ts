import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { toJson } from "../../coordinator/results/output/json.js";
import { scratch, trace } from "../support/scratch.js";
import { simulate } from "../support/simulate.js";
import { start, twoPeers, until } from "./harness.js";

test("every kind of action, among the scenario's own events, replays to the same bytes wherever its inputs are", async () => {
  const inputs = { "b.csv": "from,to,delay_ms\nr1,r2,1\nr2,r3,1\nr1,r3,3\n" };
  const events = [
    { at: "1000s", isp: "B", cache: { size: 1 } },
    { at: "3s", down: ["B/r1", "B/r2"] },
    { at: "0s", isp: "A", demand: { rate: 60 } },
    { at: "4s", isp: "B", demand: { flashCrowds: [{ from: "500s", duration: "1s", share: 0.5 }] } },
  ];
  const scenario = twoPeers({ isps: { A: {}, B: { topology: { file: "b.csv" } } }, events });
  const folder = scratch({ ...inputs, "s.yaml": stringify(scenario) });
  const run = await start(join(folder, "s.yaml"), { agents: 2, speed: 5, paused: true, out: join(folder, "out") });
  const [host, a, b] = await Promise.all(["Host", "of A", "of B"].map(run.as));
  const transitOfA = host.atlas.links.findIndex(({ kind }) => kind === "transit");

  await a.command({ type: "share", isp: 0, peer: 1, isWanted: true });
  await host.command({ type: "pause", isPaused: false });
  for (const [who, command] of [
    [b, { type: "share", isp: 1, peer: 0, isWanted: true }],
    [a, { type: "equip", isp: 0, key: "size", value: "60" }],
    [a, { type: "equip", isp: 0, key: "placement", value: "lcd" }],
    [host, { type: "cut", link: transitOfA, isDown: true }],
    [host, { type: "cut", link: transitOfA, isDown: false }],
    [host, { type: "crowd", isp: 1 }],
    [a, { type: "equip", isp: 0, key: "replacement", value: "lfu" }],
    [a, { type: "share", isp: 0, peer: 1, isWanted: false }],
    [b, { type: "equip", isp: 1, key: "scheme", value: "optimal" }],
  ]) {
    await who.command(command);
    await host.goOn();
    // A command can be stamped with the stop that has just been shown, so the cut needs one more to last any time.
    if (command.isDown) await host.goOn();
  }
  await host.reach(5);
  await host.command({ type: "finish" });
  const { results } = await run.finished;
  const { text } = await b.ask("download", "scenario");

  // Ten actions, three of the scenario's four events, and the end of each ISP's demand.
  expect(parse(text).events).toHaveLength(10 + 3 + 2);
  expect(results.isps.A.failed).toBeGreaterThan(0);
  const elsewhere = scratch({ ...inputs, "replay.yaml": text });
  const written = readFileSync(join(folder, "out", "results.json"), "utf8");
  expect(toJson(await simulate(join(elsewhere, "replay.yaml")))).toBe(written);
  expect(toJson(await simulate(join(folder, "out", "scenario.resolved.yaml")))).toBe(written);
  expect((await b.ask("download", "results")).text).toBe(written);
});

test("under federated, a peer that accepts takes the same scheme, and the run replays to the same bytes", async () => {
  const scenario = twoPeers({
    isps: { A: { scheme: { type: "federated", partners: "none" } }, B: {}, C: { scheme: "sharing" } },
  });
  scenario.links.push({ peers: ["A/r1", "C/r1"], delay: "5ms" });
  const run = await start(scenario, { speed: 10 });
  const host = await run.as("Host");
  await expect(host.command({ type: "share", isp: 0, peer: 2, isWanted: true })).rejects.toThrow(
    "need the same scheme",
  );
  for (const isp of [0, 1]) await host.command({ type: "share", isp, peer: 1 - isp, isWanted: true });
  await host.reach(host.frame.atNs / 1e9 + 6);
  const { sharing } = await host.ask("inspect", { isp: 0, router: 1 });
  expect([host.board.isps[1].scheme, sharing.rows[0].at]).toEqual(["federated", "B"]);
  await host.command({ type: "finish" });
  const { results } = await run.finished;
  expect(results.totals.counters.partnerLookups).toBeGreaterThan(0);
  expect(toJson(await simulate(parse((await host.ask("download", "scenario")).text)))).toBe(toJson(results));
});

test("pacing, inspecting and following change nothing", async () => {
  const scenario = twoPeers({
    run: { duration: "6s", warmup: "1s" },
    events: [{ at: "4s", down: { peering: ["A", "B"] } }],
  });
  scenario.isps = { A: { scheme: "sharing" }, B: { scheme: "sharing" }, C: { cache: { replacement: "random" } } };
  const run = await start(scenario, { speed: 4, paused: true });
  const host = await run.as("Host");
  const routers = [0, 1, 2].map((isp) => ({ isp, router: 1 }));
  await host.reach(1);
  const journeys = routers.map((router) => host.ask("follow", router));
  await host.ask("inspect", routers[0]);
  await host.command({ type: "step" });
  await Promise.all([...journeys, ...routers.map((router) => host.ask("inspect", router))]);
  await host.command({ type: "speed", speed: "unpaced" });
  await host.command({ type: "pause", isPaused: false });
  expect(toJson((await run.finished).results)).toBe(toJson(await simulate(scenario)));
});

test("a download before the end is the run as it would be if finished then", async () => {
  const run = await start(twoPeers(), { paused: true, speed: 3 });
  const host = await run.as("Host");
  await host.command({ type: "step" });
  await host.reach(3);
  const file = join(scratch(), "replay.yaml");
  writeFileSync(file, (await host.ask("download", "scenario")).text);
  await expect(host.ask("download", "results")).rejects.toThrow(/only when the run has finished/);
  run.finish();
  const { results } = await run.finished;
  expect(results.measuredSeconds).toBeCloseTo(3, 1);
  expect(toJson(await simulate(file))).toBe(toJson(results));
  await expect(host.command({ type: "crowd", isp: 0 })).rejects.toThrow("The run is over.");
});

test("an event of the scenario that an operator has made impossible is left out, and the feed says so", async () => {
  const run = await start(twoPeers({ events: [{ at: "100ms", isp: "A", scheme: "sharing" }] }), { paused: true });
  const host = await run.as("Host");
  await host.command({ type: "equip", isp: 0, key: "replacement", value: "fifo" });
  await host.command({ type: "step" });
  await until(() => host.feed.some(({ text }) => /left out: sharing cannot rank/.test(text)));
  expect((await host.ask("download", "scenario")).text).not.toContain("sharing");
});

test("finishing plays a trace out, and a run whose demand is used up ends by itself", async () => {
  const scenario = twoPeers({ isps: { A: { demand: trace("0 r2 x", "3600 r2 x") }, B: { demand: { requests: 20 } } } });
  const finishedEarly = await start(scenario, { paused: true });
  finishedEarly.finish();
  expect((await finishedEarly.finished).results.isps).toMatchObject({
    A: { requests: 2, cacheHits: 1 },
    B: { requests: 0 },
  });
  const leftAlone = await start(scenario, { speed: "unpaced" });
  expect((await leftAlone.finished).results.isps).toMatchObject({
    A: { requests: 2, cacheHits: 1 },
    B: { requests: 20 },
  });
});
