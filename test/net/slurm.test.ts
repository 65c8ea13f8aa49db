import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ROOT } from "../support/cli.js";
import { scratch } from "../support/scratch.js";
import { checkpointsIn, childrenOf, needs, read, scenarioFile, start, twoIsps, undisturbed, until } from "./harness.js";

test("outside an allocation, --slurm says how to get one", async () => {
  const { code, stderr } = await start(["run", scenarioFile(twoIsps()), "--slurm"], { env: {} }).done;
  expect([code, stderr]).toEqual([2, expect.stringMatching(/sbatch or salloc/)]);
});

test.skipIf(needs(process.env.CACHEFED_TEST_SLURM, "the Slurm of .ci/slurm"))(
  "each agent is a step of the job, with no token in its arguments, and a cancelled one is started again",
  async () => {
    const [out, scenario] = [scratch(), twoIsps("40s")];
    const flags = ["--slurm", "--listen", "127.0.0.1", "--out", out, "--checkpoint-every", "50ms", "--no-report"];
    const command = [process.execPath, join(ROOT, "dist/cli/main.js"), "run", scenarioFile(scenario), ...flags];
    const salloc = spawn("salloc", ["--ntasks=2", ...command], { stdio: ["ignore", "ignore", "pipe"] });
    onTestFinished(() => salloc.kill("SIGHUP"));
    let said = "";
    salloc.stderr.on("data", (text) => {
      said += text;
    });
    const done = once(salloc, "close");
    await until(() => checkpointsIn(join(out, "checkpoints")).length >= 3);

    const job = /allocation (\d+)/.exec(said)[1];
    const steps = execFileSync("squeue", ["--steps", "--noheader", `--jobs=${job}`, "--format=%i %j"], {
      encoding: "utf8",
    });
    expect(steps.match(/cachefed-\d/g).sort()).toEqual(["cachefed-1", "cachefed-2"]);
    const [srun] = childrenOf({ pid: childrenOf(salloc)[0] });
    const token = /CACHEFED_TOKEN=([\w-]+)/.exec(readFileSync(`/proc/${srun}/environ`, "utf8"))[1];
    expect(readFileSync(`/proc/${srun}/cmdline`, "utf8")).not.toContain(token);
    execFileSync("scancel", ["--signal=KILL", steps.trim().split(" ")[0]]);

    expect((await done)[0], said).toBe(0);
    expect(said).toMatch(/It is started again.*Going on from the checkpoint/s);
    expect(read(out, "results.json")).toBe(await undisturbed(scenario));
  },
);
