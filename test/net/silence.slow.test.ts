// These wait for the protocol's own time limits, which takes no work, so they run side by side.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratch, scratchFile } from "../support/scratch.js";
import * as net from "./harness.js";
import {
  checkpointsIn,
  needs,
  read,
  scenarioFile,
  start,
  startAgent,
  startCoordinator,
  twoIsps,
  until,
} from "./harness.js";

const scenario = twoIsps("20s");
const file = scenarioFile(scenario);
const expected = await net.undisturbed(scenario);

/** Its agent's main thread is blocked for `seconds`, once. It stores as `lce` does. */
function slowPlugin(seconds) {
  const source = `import { definePlacement } from "cachefed";
    export const slow = definePlacement({ name: "slow", create(_, router) {
      if (router.name === "B/r1") {
        console.error("blocked");
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${1000 * seconds});
      }
      return { shouldStore: () => true };
    } });`;
  return ["--plugin", scratchFile("slow.js", source), "--set", "isps.B.cache={ size: 20, placement: slow }"];
}

/** A run of two operators, once it has checkpoints. `flagsOfA` can put a wire between them. */
async function underWay(out, ...flagsOfA) {
  const coordinator = await startCoordinator(file, "--out", out, "--checkpoint-every", "50ms");
  const folder = join(scratch(), "kept");
  const agents = coordinator.seats.map((seat, place) =>
    startAgent(seat, "--checkpoints", folder, ...(place ? [] : flagsOfA)),
  );
  await until(() => checkpointsIn(folder).length >= 3);
  return { coordinator, agents, folder };
}

async function wiredRun(out) {
  const port = await net.freePort();
  const wire = await net.wire(port);
  return { wire, ...(await underWay(out, "--port", `${port}`, "--public-port", `${wire.port}`)) };
}

async function finishes({ done }, out, recoveries) {
  const { code, stderr } = await done;
  expect([code, stderr]).toEqual([0, expect.any(String)]);
  expect(read(out, "results.json")).toBe(expected);
  expect(JSON.parse(read(out, "run.json")).recoveries).toBe(recoveries);
  return stderr;
}

describe.skipIf(needs(process.platform !== "win32", "signals"))("silence", { timeout: 180_000 }, () => {
  test.concurrent("a stopped agent loses its seat, and its successor goes on from the checkpoint", async () => {
    const out = scratch();
    const { coordinator, agents, folder } = await underWay(out);
    agents[1].child.kill("SIGSTOP");
    await coordinator.says(/Agent 2 .* has been silent for 8 seconds/);
    agents[1].child.kill("SIGCONT");
    expect(await agents[1].done).toMatchObject({ code: 1, stderr: expect.stringMatching(/no longer has its seat/) });
    const successor = startAgent(coordinator.seats[1], "--checkpoints", folder);
    expect(await finishes(coordinator, out, 1)).toContain("Going on from the checkpoint");
    await Promise.all([successor.done, agents[0].done]);
    expect(existsSync(folder)).toBe(false);
  });

  test.concurrent("an agent that is busy for longer than that keeps its seat", async () => {
    const out = scratch();
    await finishes(start(["run", file, "--out", out, "--no-report", ...slowPlugin(11)]), out, 0);
  });

  test.concurrent("a busy agent does not outlive its coordinator", async () => {
    const run = start(["run", file, ...slowPlugin(3600)]);
    await run.says(/blocked/);
    run.child.kill("SIGKILL");
    // The agents hold its stderr, which closes when the last has gone.
    expect((await run.done).stderr).toBe("blocked\n");
  });

  test.concurrent("agents wait for a coordinator that does not answer, and leave one that is gone, to resume", async () => {
    const out = scratch();
    const { coordinator, agents, folder } = await underWay(out);
    coordinator.child.kill("SIGSTOP");
    await new Promise((resolve) => setTimeout(resolve, 12_000));
    expect(agents.map(({ child }) => child.exitCode ?? child.signalCode)).toEqual([null, null]);
    coordinator.child.kill("SIGKILL");
    for (const { done } of agents) expect((await done).stderr).toMatch(/coordinator is gone/);
    const second = await startCoordinator("--resume", out);
    for (const seat of second.seats) startAgent(seat, "--checkpoints", folder);
    expect(await finishes(second, out, 0)).toContain("Going on from the checkpoint");
  });

  test.concurrent("a connection that swallows what it is given is replaced", async () => {
    const out = scratch();
    const { coordinator, wire } = await wiredRun(out);
    wire.swallow();
    await finishes(coordinator, out, 0);
  });

  test.concurrent("a link that stays down gives way to the relay", async () => {
    const out = scratch();
    const { coordinator, wire } = await wiredRun(out);
    wire.shut();
    expect(await finishes(coordinator, out, 1)).toMatch(/lost its link to agent 1.*Relayed/s);
  });
});
