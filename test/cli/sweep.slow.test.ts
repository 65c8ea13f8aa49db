import { spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test, vi } from "vitest";
import { GRID, keptIn, plugin, project, read, readCsv, tablesIn } from "../coordinator/study/sweep/harness.js";
import { cli, startCli } from "../support/cli.js";
import { scratch } from "../support/scratch.js";

const whole = {};
beforeAll(async () => {
  const { file, out } = project();
  Object.assign(whole, await cli("sweep", file, "--out", out), { tables: tablesIn(out) });
});

test("a sweep prints a row of means and intervals for each point", () => {
  expect(whole.code).toBe(0);
  expect(whole.stdout.match(/^(5|20) +(lce|prob, p: 0.5) +3 +[\d.]+% ± [\d.]+%/gm)).toHaveLength(4);
  expect(whole.stderr).toContain("12 runs simulated");
});

test("without --out, it prints every row, as they are kept nowhere else", async () => {
  const sizes = Array.from({ length: 25 }, (_, place) => place + 1);
  const grid = ["--set", `sweep={ defaults.cache.size: [${sizes}] }`, "--set", "replications=1"];
  const { stdout } = await cli("sweep", project().file, ...grid, "--jobs", "1");
  expect(stdout.match(/^\d+/gm).map(Number)).toEqual(sizes);
});

test("three shards give the files of one sweep, in a shared folder or in their own", async () => {
  const [one, two] = [project(), project()];
  await Promise.all([1, 3].map((i) => cli("sweep", one.file, "--shard", `${i}/3`, "--out", one.out, "--jobs", "1")));
  const early = await cli("merge", one.out);
  expect(early.code).toBe(1);
  expect(early.stderr).toContain("No results for 4 of 12 runs");
  expect(early.stderr.match(/replication 2 \(seed 2\): missing/g)).toHaveLength(4);
  expect(readCsv(one.out, "runs.csv")).toHaveLength(8 * 2);

  await cli("sweep", two.file, "--shard", "2/3", "--out", two.out, "--jobs", "1");
  const together = join(scratch(), "all");
  expect((await cli("merge", two.out, one.out, "--out", together)).code).toBe(0);
  expect(tablesIn(together)).toEqual(whole.tables);

  const occupied = await cli("merge", one.out, "--out", scratch({ "runs.csv": "mine" }));
  expect([occupied.code, occupied.stderr]).toEqual([2, expect.stringContaining("is not from a sweep")]);
  await cli("sweep", two.file, "--shard", "2/12", "--out", two.out, "--jobs", "1", "--set", "catalog.objects=9");
  const mixed = await cli("merge", one.out, two.out);
  expect([mixed.code, mixed.stderr]).toEqual([2, expect.stringContaining("hold different sweeps")]);
});

const isRunning = (pid) =>
  /^[^Z]/.test(spawnSync("ps", ["-o", "stat=", "-p", pid], { encoding: "utf8" }).stdout.trim());

/** Starts a sweep whose worker writes its pid and spins for ever, in the seventh run, as long as the file `hang` exists. */
async function stuckHalfway() {
  // A worker loads its plug-ins anew for each run. The scenario uses nothing of this one, so its results stay the same.
  const spy = `import fs from "node:fs";
const at = (name) => new URL(name, import.meta.url);
if (fs.existsSync(at("hang")) && fs.existsSync(at("out/runs")) && fs.readdirSync(at("out/runs")).length >= 6) {
  fs.writeFileSync(at("pid.part"), String(process.pid));
  fs.renameSync(at("pid.part"), at("pid"));
  for (;;);
}`;
  const { folder, file, out } = project(GRID, { "spy.js": plugin("", spy), hang: "" });
  const args = ["sweep", file, "--out", out, "--jobs", "1", "--plugin", join(folder, "spy.js")];
  const started = startCli(args, { detached: true });
  try {
    await vi.waitUntil(() => existsSync(join(folder, "pid")), { timeout: 50_000 });
  } catch (error) {
    started.child.kill("SIGKILL");
    throw error;
  }
  return { ...started, folder, out, args, worker: read(folder, "pid") };
}

test.skipIf(process.platform === "win32")(
  "a sweep killed halfway leaves no process, and resumes to the same files",
  async () => {
    const { child, done, folder, out, args, worker } = await stuckHalfway();
    expect(isRunning(worker)).toBe(true);
    child.kill("SIGKILL");
    await done;
    await vi.waitUntil(() => !isRunning(worker), { timeout: 10_000 });
    rmSync(join(folder, "hang"));
    expect((await cli(...args)).stderr).toContain("6 runs simulated, 6 kept");
    expect(tablesIn(out)).toEqual(whole.tables);
  },
);

test.skipIf(process.platform === "win32")("Ctrl-C ends the workers, and keeps the finished runs", async () => {
  const { child, done, out, worker } = await stuckHalfway();
  process.kill(-child.pid, "SIGINT");
  const { code, stderr } = await done;
  expect([code, isRunning(worker), keptIn(out).length]).toEqual([1, false, 6]);
  expect(stderr).toContain("Interrupted. The finished runs are kept");
});

test.each([
  [["sweep", "five-routers", "--shard", "0/3"], /from 1 to n/],
  [["sweep", "five-routers", "--shard", "1/3"], /Give --out/],
  [["sweep", "five-routers", "--jobs", "0"], /jobs: expected/],
  [["sweep", "five-routers", "--tasks", "2"], /Add --slurm/],
  [["merge", "no-such-folder"], /holds no sweep/],
])("wrong input exits with 2: %j", async (args, message) => {
  const { code, stderr } = await cli(...args);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});
