// CACHEFED_TRIALS=20 runs more than the few that are always run.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { BUILT_IN } from "../../agent/policies/registry.js";
import { Dice } from "../support/dice.js";
import { scratch } from "../support/scratch.js";
import * as net from "./harness.js";
import { checkpointsIn, needs, read, start, startAgent, startCoordinator, until } from "./harness.js";
import { DURATION_NS, longScenario } from "./long-scenario.js";

const OFTEN = ["--checkpoint-every", "30ms", "--no-report"];

/** Waits until a checkpoint lies beyond a random time in the first half, and a little more. */
async function randomMoment(folder, dice) {
  const atNs = dice.int(0, DURATION_NS / 2);
  await until(() => checkpointsIn(folder)[0]?.atNs > atNs);
  await sleep(dice.int(0, 30));
}

async function killAnAgent(file, out, dice) {
  const run = start(["run", file, "--out", out, "--agents", "3", ...OFTEN]);
  await randomMoment(join(out, "checkpoints"), dice);
  process.kill(dice.pick(...net.childrenOf(run.child)), "SIGKILL");
  const { code, stderr } = await run.done;
  expect([code, stderr]).toEqual([0, expect.stringMatching(/killed by SIGKILL. It is started again/)]);
  expect(JSON.parse(read(out, "run.json")).recoveries).toBe(1);
}

async function killTheCoordinator(file, out, dice) {
  const run = start(["run", file, "--out", out, "--agents", dice.pick("2", "3"), ...OFTEN]);
  await randomMoment(join(out, "checkpoints"), dice);
  run.child.kill("SIGKILL");
  // The agents hold its stderr, so this also waits for them to go.
  await run.done;
  expect(existsSync(join(out, "results.json"))).toBe(false);
  expect(await start(["run", "--resume", out]).done).toMatchObject({ code: 0 });
}

/** Two agents have a link of their own, and the third is relayed. Every connection goes over a wire that is cut. */
async function cutConnections(file, out, dice) {
  const coordinator = await startCoordinator(file, "--out", out, "--agents", "3", ...OFTEN);
  const port = await net.freePort();
  const wires = [await net.wire(port)];
  const agents = [];
  for (const [seat, { url, token }] of coordinator.seats.entries()) {
    wires.push(await net.wire(net.portOf(url)));
    const flags = [["--port", `${port}`, "--public-port", `${wires[0].port}`], [], ["--relay"]][seat];
    agents.push(startAgent({ url: wires.at(-1).url, token }, ...flags));
  }
  await randomMoment(join(agents[0].cwd, "cachefed-checkpoints"), dice);
  expect(wires.map((wire) => wire.cut())).not.toContain(0);
  for (let more = 0; more < 8; more++) await sleep(dice.int(0, 60)).then(dice.pick(...wires).cut);
  for (const { done } of [coordinator, ...agents]) expect(await done).toMatchObject({ code: 0 });
  expect(JSON.parse(read(out, "run.json")).recoveries).toBe(0);
}

const FAULTS = [killAnAgent, killTheCoordinator, cutConnections];
const schemes = BUILT_IN.scheme.map(({ name }) => name).toReversed();
const trials = Array.from({ length: Number(process.env.CACHEFED_TRIALS ?? 3) }, (_, trial) => ({
  trial,
  scheme: schemes[trial % schemes.length],
  fault: FAULTS[trial % FAULTS.length].name,
}));

describe.skipIf(needs(process.platform === "linux", "Linux"))("results are those of the undisturbed run", () => {
  test.each(trials)("with $scheme: $fault", { timeout: 180_000 }, async ({ trial, scheme }) => {
    const scenario = longScenario(1000 * trial, scheme);
    const out = scratch();
    await FAULTS[trial % FAULTS.length](net.scenarioFile(scenario), out, new Dice(trial));
    expect(read(out, "results.json")).toBe(await net.undisturbed(scenario));
    expect(existsSync(join(out, "checkpoints"))).toBe(false);
  });
});
