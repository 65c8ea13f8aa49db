import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";

export const ROOT = join(import.meta.dirname, "../..");

/** Starts the built command line. `done` gives its exit code and all that it printed. */
export function startCli(args, options = {}) {
  const child = spawn(process.execPath, [join(ROOT, "dist/cli/main.js"), ...args], options);
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  return { child, output, done: once(child, "close").then(([code]) => ({ code, ...output })) };
}

export function cli(...args) {
  return startCli(args).done;
}
