// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function lastChangeUnder(path) {
  if (!statSync(path).isDirectory()) return changedAt(path);
  return Math.max(changedAt(path), ...readdirSync(path).map((name) => lastChangeUnder(join(path, name))));
}

function npm(command) {
  // What npm prints goes to stderr: stdout is for results.
  const { status } = spawnSync(`npm ${command}`, { stdio: ["inherit", 2, 2], shell: true });
  if (status !== 0) process.exit(status ?? 1);
}

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) npm("ci --include=dev");

const sources = ["tsconfig.json", "dashboard", ...JSON.parse(readFileSync("tsconfig.json", "utf8")).include];
if (
  Math.min(changedAt("dist/cli/main.js"), changedAt("dist/dashboard/main.js")) <
  Math.max(...sources.map(lastChangeUnder))
)
  npm("run build");
