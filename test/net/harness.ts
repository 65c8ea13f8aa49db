import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { vi } from "vitest";
import { stringify } from "yaml";
import { toJson } from "../../coordinator/results/output/json.js";
import { startCli } from "../support/cli.js";
import { leftovers } from "../support/leftovers.js";
import { scratch, scratchFile } from "../support/scratch.js";
import { simulate } from "../support/simulate.js";

export const until = (condition) => vi.waitUntil(condition, { timeout: 100_000, interval: 10 });
export const read = (folder, file) => readFileSync(join(folder, file), "utf8");
export const scenarioFile = (scenario) => scratchFile("scenario.yaml", stringify(scenario));

/** What `results.json` holds after a run in one process that nothing disturbs. */
export async function undisturbed(scenario, options = {}) {
  return toJson(await simulate(scenario, options));
}

/** B is a customer of A, 5 ms away. A second of it takes about 200 rounds. */
export function twoIsps(duration = "2s") {
  return {
    catalog: { objects: 1000, popularity: { type: "zipf", alpha: 0.8 } },
    defaults: { topology: { type: "line", routers: 2 }, cache: { size: 20 }, demand: { at: "all", rate: 200 } },
    isps: { A: { transit: [{ at: "r2", delay: "20ms" }] }, B: {} },
    links: [{ customer: "B/r1", provider: "A/r1", delay: "5ms" }],
    run: { duration },
  };
}

/** The command line, in a folder of its own. It does not outlive the test file. */
export function start(args, options = {}) {
  const cwd = scratch();
  const started = startCli(args, { cwd, ...options });
  leftovers.push(() => started.child.kill("SIGKILL"));
  return { cwd, ...started, says: (pattern) => until(() => pattern.test(started.output.stderr)) };
}

export function seatsIn(commands) {
  return [...commands.matchAll(/^CACHEFED_TOKEN=(\S+) cachefed agent (\S+)/gm)].map(([, token, url]) => ({
    token,
    url,
  }));
}

export async function startCoordinator(...args) {
  const coordinator = start(["coordinator", "--no-report", ...args]);
  await until(() => coordinator.output.stdout.includes("cachefed agent") || coordinator.child.exitCode !== null);
  return { ...coordinator, seats: seatsIn(coordinator.output.stdout) };
}

export function startAgent({ url, token }, ...args) {
  return start(["agent", url, ...args], { env: { ...process.env, CACHEFED_TOKEN: token } });
}

/** The checkpoint files in a folder, the latest first. */
export function checkpointsIn(folder) {
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => name.endsWith(".checkpoint"))
    .map((name) => ({ path: join(folder, name), atNs: Number(/-(\d+)\./.exec(name)[1]) }))
    .sort((a, b) => b.atNs - a.atNs);
}

/** Linux lists a process's children. */
export function childrenOf({ pid }) {
  return readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").split(" ").filter(Boolean).map(Number);
}

async function listening(server) {
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  leftovers.push(() => server.close());
  return server.address().port;
}

export async function freePort() {
  const server = createServer();
  const port = await listening(server);
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Stands between a dialler and a port on loopback. */
export async function wire(targetPort) {
  const pairs = new Set();
  let isOpen = true;
  const port = await listening(
    createServer({ noDelay: true }, (near) => {
      if (!isOpen) return near.destroy();
      const pair = [near, connect({ port: targetPort, host: "127.0.0.1", noDelay: true })];
      pairs.add(pair);
      for (const [from, to] of [pair, pair.toReversed()]) {
        from.on("error", () => {}).pipe(to);
        from.on("close", () => {
          pairs.delete(pair);
          to.destroySoon();
        });
      }
    }),
  );
  /** Drops the connections with whatever is on its way, and gives their number. */
  const cut = () => {
    const cuts = pairs.size;
    for (const socket of [...pairs].flat()) socket.destroy();
    pairs.clear();
    return cuts;
  };
  leftovers.push(() => cut());
  return {
    port,
    url: `ws://127.0.0.1:${port}`,
    cut,
    /** The present connections stay open, and carry nothing more. */
    swallow() {
      for (const socket of [...pairs].flat()) socket.unpipe().resume();
    },
    shut() {
      isOpen = false;
      cut();
    },
  };
}

export const portOf = (url) => Number(new URL(url).port);

/** Tells the reader of the test output why tests are left out. */
export function needs(isThere, what) {
  if (!isThere) process.stderr.write(`Some tests of distributed runs are skipped, as they need ${what}.\n`);
  return !isThere;
}

export const hasOpenssl = () => !needs(spawnSync("openssl", ["version"]).status === 0, "openssl");

/** The files of a self-signed certificate for 127.0.0.1. */
export function certificate() {
  const [cert, key] = ["cert.pem", "key.pem"].map((name) => join(scratch(), name));
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=test";
  spawnSync("openssl", [...request.split(" "), "-addext", "subjectAltName=IP:127.0.0.1", "-out", cert, "-keyout", key]);
  return { cert, key };
}
