// The thread that shows the coordinator that this process lives, however long the main thread is busy; and that ends
// the process when the coordinator is gone.

import { writeSync } from "node:fs";
import type { Agent, ClientRequest } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, workerData } from "node:worker_threads";
import { credentials, isProxysDelay, Status } from "../../shared/net/handshake.js";
import type { PulseOptions } from "./pulse.js";

const PERIOD_MS = 1000;
const ANSWER_MS = 2500;
/** How long the main thread gets to end in good order. */
const GRACE_MS = 1000;
const STDERR = 2;

const { url, token, session, ca, patienceSeconds, isStarted } = workerData as PulseOptions;

type Beat = "alive" | "evicted" | "refused" | "lost" | "delayed";

/** Only the coordinator's own answers end a seat. A proxy may have others. */
function meaningOf(status: number): Beat {
  if (status === Status.Alive) return "alive";
  if (status === Status.Evicted || status === Status.WrongToken) return "evicted";
  return isProxysDelay(status) ? "delayed" : "lost";
}

function beat(request: ClientRequest): Promise<Beat> {
  return new Promise((resolve) => {
    const timer = setTimeout(() => {
      // A new connection that is accepted shows a process that exists and is busy. An old one shows nothing.
      resolve(request.socket?.connecting === false && !request.reusedSocket ? "alive" : "lost");
      request.destroy();
    }, ANSWER_MS);
    request.once("close", () => clearTimeout(timer));
    request.once("response", ({ statusCode = 0 }) => resolve(meaningOf(statusCode)));
    request.on("response", (response) => response.resume());
    request.on("error", ({ code }: NodeJS.ErrnoException) => resolve(code === "ECONNREFUSED" ? "refused" : "lost"));
    request.end();
  });
}

async function untilGone(): Promise<string> {
  const { request, Agent } = await (url.startsWith("wss:") ? import("node:https") : import("node:http"));
  const agent: Agent = new Agent({ keepAlive: true });
  const options = { agent, ca, headers: credentials(token, session) };
  for (let lostMs = 0; lostMs < 1000 * patienceSeconds; ) {
    const start = performance.now();
    const outcome = await beat(request(url.replace(/^ws/, "http"), options));
    if (outcome === "evicted") return "This agent no longer has its seat. Run the command again to take it back.";
    if (outcome === "refused" && isStarted) break;
    const tookMs = Math.min(performance.now() - start, ANSWER_MS);
    await sleep(Math.max(0, PERIOD_MS - tookMs));
    if (outcome !== "delayed") lostMs = outcome === "alive" ? 0 : lostMs + Math.max(PERIOD_MS, tookMs);
  }
  return "The coordinator is gone.";
}

const reason = await untilGone();
parentPort!.postMessage(reason);
await sleep(GRACE_MS);
if (!isStarted) writeSync(STDERR, `${reason}\n`);
process.kill(process.pid, "SIGKILL");
