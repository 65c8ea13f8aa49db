// What spectators cost an unpaced live run. `node test/bench/spectators.js` prints it.
import { fork } from "node:child_process";
import { once } from "node:events";
import { io } from "socket.io-client";
import { median } from "./measure.js";

const SERVE = "serve";
/** With every peering in use, so that the feed of the negotiation is sent too. */
const SET = { "run.duration": "600s", "defaults.scheme.partners": "all" };

/** The whole run is in this one process, so its CPU time is all that the server's side spends. */
async function serve() {
  const { live } = await import("../../dist/index.js");
  const run = await live("demo", { agents: 0, speed: "unpaced", paused: true, set: SET });
  process.send(run.links);
  await once(process, "message");
  const [startMs, startCpu] = [performance.now(), process.cpuUsage()];
  process.send("timing");
  const { results } = await run.finished;
  const { user, system } = process.cpuUsage(startCpu);
  const wallSeconds = (performance.now() - startMs) / 1000;
  process.send({ wallSeconds, cpuSeconds: (user + system) / 1e6, totals: JSON.stringify(results.totals) });
  await run.close();
  process.disconnect();
}

async function runWith(spectators) {
  const server = fork(import.meta.filename, [SERVE]);
  const exited = once(server, "exit");
  const next = async () => (await Promise.race([once(server, "message"), exited]))[0];
  const sockets = [];
  let frames = 0;
  const join = ({ url }) => {
    const { origin, hash } = new URL(url);
    const socket = io(origin, { transports: ["websocket"], auth: { token: hash.slice(1) }, forceNew: true });
    sockets.push(socket);
    return new Promise((resolve) => socket.once("frame", () => resolve(socket)));
  };
  try {
    const links = await next();
    const host = await join(links[0]);
    const audience = await Promise.all(Array.from({ length: spectators }, () => join(links.at(-1))));
    server.send("time");
    await next();
    for (const socket of audience) socket.on("frame", () => frames++);
    host.emit("command", { type: "pause", isPaused: false }, () => {});
    const measured = await next();
    await exited;
    return { ...measured, framesEach: frames / Math.max(1, spectators) };
  } finally {
    for (const socket of sockets) socket.close();
    server.kill();
  }
}

/** Medians over runs that take turns. The two slowdowns are fractions: 0.05 is 5% longer than with the host alone. */
export async function measureSpectators(repeats = 3, spectators = 100) {
  const [alone, watched] = [[], []];
  for (let repeat = 0; repeat < repeats; repeat++) {
    alone.push(await runWith(0));
    watched.push(await runWith(spectators));
  }
  if (new Set([...alone, ...watched].map(({ totals }) => totals)).size > 1)
    throw new Error("Watching changed the results.");
  const slowdown = (key) => median(watched, (run) => run[key]) / median(alone, (run) => run[key]) - 1;
  return {
    wallSlowdown: slowdown("wallSeconds"),
    cpuSlowdown: slowdown("cpuSeconds"),
    aloneSeconds: median(alone, (run) => run.wallSeconds),
    aloneCpuSeconds: median(alone, (run) => run.cpuSeconds),
    framesPerSecond: median(watched, (run) => run.framesEach / run.wallSeconds),
  };
}

if (process.argv[1] === import.meta.filename) {
  if (process.argv[2] === SERVE) await serve();
  else console.log(await measureSpectators());
}
