import { readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { claimFolder } from "../../../coordinator/results/output/claim.js";
import { scenarioFile, start, twoIsps, until } from "../../net/harness.js";
import { scratch } from "../../support/scratch.js";

const CLAIM = ".cachefed-aaaaaaaaaaaa.lock";
const fromElsewhere = (more = {}) =>
  scratch({ [CLAIM]: JSON.stringify({ host: "node7", processSpace: "", pid: 5, began: "", ...more }) });

test("a folder in use is refused to a run and to a sweep, and is free once its process is killed", async () => {
  const [out, file] = [scratch(), scenarioFile(twoIsps("1s"))];
  const first = start([
    "run",
    file,
    "--set",
    "run.duration=1d",
    "--agents",
    "0",
    "--out",
    out,
    "--checkpoint-every",
    "1h",
  ]);
  await until(() => readdirSync(out).includes("checkpoints"));
  for (const command of ["run", "sweep"]) {
    const { code, stderr } = await start([command, file, "--out", out]).done;
    expect([code, stderr]).toEqual([
      2,
      expect.stringContaining(`in use by another run or sweep, process ${first.child.pid}`),
    ]);
  }
  expect(readdirSync(join(out, "checkpoints"))).toEqual(["run.yaml"]);
  first.child.kill("SIGKILL");
  await first.done;
  expect(await start(["run", file, "--agents", "0", "--no-report", "--out", out]).done).toMatchObject({ code: 0 });
  expect(readdirSync(out).filter((name) => name.startsWith("."))).toEqual([]);
});

test("only the shards of one sweep share a folder", async () => {
  const out = scratch();
  const shards = await Promise.all([claimFolder(out, "sweep"), claimFolder(out, "sweep")]);
  for (const other of ["another sweep", undefined]) await expect(claimFolder(out, other)).rejects.toThrow("in use");
  for (const shard of shards) shard.release();
  expect(readdirSync(out)).toEqual([]);
});

test("another machine's claim lapses when it is not renewed", async () => {
  const out = fromElsewhere();
  await expect(claimFolder(out)).rejects.toThrow("process 5 on node7");
  utimesSync(join(out, CLAIM), 0, Date.now() / 1000 - 61);
  (await claimFolder(out)).release();
  expect(readdirSync(out)).toEqual([]);
});

test("a requeued job is not kept out by its own earlier start", async () => {
  const out = fromElsewhere({ slurm: { job: "12", restarts: 0 } });
  vi.stubEnv("SLURM_JOB_ID", "12");
  await expect(claimFolder(out)).rejects.toThrow("in use");
  vi.stubEnv("SLURM_RESTART_COUNT", "1");
  (await claimFolder(out)).release();
  expect(readdirSync(out)).toEqual([]);
});
