import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CLI, median, sideBySide } from "./measure.js";

/** 48 runs of 500,000 requests. */
const SWEEP = ["five-routers", "--set", "isps.line.demand.at=r1"];

/** The whole command, from its start to its report, in a folder with no kept run. */
function timeSweep(jobs) {
  const out = mkdtempSync(join(tmpdir(), "cachefed-bench-"));
  try {
    const start = performance.now();
    // Held to that many cores where Linux can, or one job's compiler and collector would have a second core to help.
    const pinned = process.platform === "linux" ? ["taskset", "--cpu-list", `0-${jobs - 1}`] : [];
    const [program, ...args] = [
      ...pinned,
      process.execPath,
      CLI,
      "sweep",
      ...SWEEP,
      "--out",
      out,
      "--jobs",
      String(jobs),
    ];
    execFileSync(program, args, { stdio: "pipe" });
    return { seconds: (performance.now() - start) / 1000, table: readFileSync(join(out, "runs.csv"), "utf8") };
  } finally {
    rmSync(out, { recursive: true });
  }
}

/** The median seconds of that sweep with one job and with two, and how many times as fast two are. */
export function measureSweep(repeats) {
  const { one, two } = sideBySide(repeats, { one: () => timeSweep(1), two: () => timeSweep(2) });
  if (new Set([...one, ...two].map(({ table }) => table)).size > 1)
    throw new Error("The tables differ between sweeps.");
  const [oneJobSeconds, twoJobsSeconds] = [one, two].map((sweeps) => median(sweeps, ({ seconds }) => seconds));
  return { oneJobSeconds, twoJobsSeconds, speedUp: oneJobSeconds / twoJobsSeconds };
}
