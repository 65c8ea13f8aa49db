import { exec, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished } from "vitest";
import { ROOT } from "../support/cli.js";
import { scratch } from "../support/scratch.js";
import { read } from "./pages.js";

interface Block {
  language: string;
  code: string;
  file?: string;
}

/** A page's blocks of code. A block is a file if the text before it says "Save this as `NAME`", or the like. */
export function blocksOf(page: string): Block[] {
  return [...read(page).matchAll(/(.*?)^```(\w+)\n(.*?)^```$/gms)].map(([, before, language, code]) => ({
    language,
    code,
    file: /\bsave this\s(?:one\s)?as\s`(.+?)`/is.exec(before)?.[1],
  }));
}

const words = (text: string): string => text.trim().replace(/\s+/g, " ");

/**
 * Does what a reader would, in a new project that has Cachefed: saves the page's files and gives its `sh` blocks to a
 * shell. The lines of a `text` block must have been printed by the command before it. `attend` gets the host's link of a
 * `cachefed live`, which is then ended as by Ctrl-C.
 */
export async function follow(
  blocks: Block[],
  attend?: (link: string) => Promise<void>,
): Promise<{ folder: string; stdout: string; stderr: string }> {
  const program = "node_modules/.bin/cachefed";
  const script = `#!/bin/sh\nexec "${process.execPath}" "${join(ROOT, "dist/cli/main.js")}" "$@"\n`;
  const folder = scratch({ "package.json": "{}", [program]: script });
  chmodSync(join(folder, program), 0o755);
  // Started by npm, the test has settings that would send npx to the wrong project.
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("npm_"));
  const env = { ...Object.fromEntries(inherited), npm_config_offline: "true", npm_config_update_notifier: "false" };

  const outputs = [];
  for (const { language, code, file } of blocks) {
    if (file) writeFileSync(join(folder, file), code);
    else if (attend && code.includes("cachefed live")) await serve(code, { cwd: folder, env }, attend);
    else if (language === "sh") outputs.push(await promisify(exec)(`set -e\n${code}`, { cwd: folder, env }));
    else if (language !== "text") throw new Error(`The page does not say what to do with this block:\n${code}`);
    else for (const line of code.trim().split("\n")) expect(words(outputs.at(-1).stdout)).toContain(words(line));
  }
  const all = (stream: string): string => outputs.map((output) => output[stream]).join("");
  return { folder, stdout: all("stdout"), stderr: all("stderr") };
}

async function serve(code: string, options: object, attend: (link: string) => Promise<void>): Promise<void> {
  // In a group of its own, so that a signal reaches all of it, as one from a terminal does.
  const shell = spawn(code, { ...options, shell: true, detached: true, stdio: ["ignore", "pipe", "ignore"] });
  let isRunning = true;
  const closed = once(shell, "close").then(() => {
    isRunning = false;
  });
  onTestFinished(() => void (isRunning && process.kill(-shell.pid, "SIGKILL")));
  const [printed] = await once(shell.stdout, "data");
  shell.stdout.resume();
  await attend(/^Host +(\S+)/m.exec(printed)[1]);
  process.kill(-shell.pid, "SIGINT");
  await closed;
}
