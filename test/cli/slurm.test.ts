import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { sweep } from "../../index.js";
import { project, read, tablesIn } from "../coordinator/study/sweep/harness.js";
import { cli, startCli } from "../support/cli.js";
import { scratch, scratchFile } from "../support/scratch.js";

// Asked for by name, so that testing on a login node never submits to a real cluster.
const hasSlurm = Boolean(process.env.CACHEFED_TEST_SLURM);
if (!hasSlurm) process.stderr.write("The tests on Slurm are skipped. To start one for them, see .ci/slurm.\n");

test("without sbatch, --slurm says what else to use", async () => {
  const { file, out } = project();
  const { code, stderr } = await startCli(["sweep", file, "--out", out, "--slurm"], { env: { PATH: scratch() } }).done;
  expect([code, stderr]).toEqual([2, expect.stringMatching(/no sbatch.*--shard/)]);
});

describe.skipIf(!hasSlurm)("on a real Slurm", () => {
  test("a job array and its merge give the files of a sweep on one machine", async () => {
    const { folder, file, out } = project();
    const awkward = "it's $HOME 100%";
    const flags = ["--seed", "5", "--set", "defaults.transit=[{ at: r2, delay: 7ms }]", "--sbatch=--time=5"];
    const args = ["sweep", "s.yaml", "--out", awkward, "--slurm", "--tasks", "3", ...flags];
    const { code, stdout, stderr } = await startCli(args, { cwd: folder }).done;
    expect([code, stderr]).toEqual([0, ""]);
    const [array, merge] = [...stdout.matchAll(/^Job (\d+)/gm)].map(([, id]) => id);
    const job = () => execFileSync("scontrol", ["show", "job", merge], { encoding: "utf8" });
    expect(job()).toContain("TimeLimit=00:05:00");

    await sweep(file, { out, jobs: 1, seed: 5, set: { "defaults.transit": [{ at: "r2", delay: "7ms" }] } });
    await vi.waitUntil(() => /JobState=(COMPLETED|FAILED)/.test(job()), { timeout: 50_000, interval: 300 });
    expect(job()).toContain("JobState=COMPLETED");
    expect(tablesIn(join(folder, awkward))).toEqual(tablesIn(out));
    const logs = join(folder, awkward, "slurm");
    expect(readdirSync(logs).filter((name) => name.startsWith(`sweep-${array}_`))).toHaveLength(3);
    expect(read(logs, `sweep-${array}_2.log`)).toContain("4 runs simulated");
  });

  test("with --wait the merge follows a failed task, and a limit on the array stays with the array", async () => {
    const plugin = `import { definePlacement } from "cachefed";
      if (process.env.SLURM_ARRAY_TASK_ID === "2") process.kill(process.ppid, "SIGKILL");
      export const own = definePlacement({ name: "own", create: () => ({ shouldStore: () => true }) });`;
    const { file, out } = project();
    const flags = ["--plugin", scratchFile("own.js", plugin), "--sbatch=--wait", "--sbatch=--array=1-2%1"];
    const { code, stdout, stderr } = await cli("sweep", file, "--out", out, "--slurm", ...flags);
    expect([code, stderr]).toEqual([1, expect.stringContaining("The merge lacked some runs")]);
    const [array, merge] = [...stdout.matchAll(/^Job (\d+)/gm)].map(([, id]) => id);
    const job = (id) => execFileSync("scontrol", ["show", "job", id], { encoding: "utf8" });
    expect([job(array).includes("ArrayTaskThrottle=1"), job(merge).includes("Array")]).toEqual([true, false]);
    expect(read(out, "slurm", `merge-${merge}.log`)).toContain("No results for 6 of 12 runs");
    expect(readdirSync(out)).toContain("summary.csv");
  });

  test("a job that Slurm refuses is reported in its words", async () => {
    const { file, out } = project();
    const { code, stderr } = await cli("sweep", file, "--out", out, "--slurm", "--sbatch=--partition=nowhere");
    expect([code, stderr]).toEqual([1, expect.stringMatching(/Slurm refused the job: .*invalid partition/)]);
  });
});
