import { io } from "socket.io-client";
import { onTestFinished, vi } from "vitest";
import { live } from "../../index.js";

export const until = (condition) => vi.waitUntil(condition, { timeout: 100_000, interval: 20 });

/** A live run in this process, which is closed when the test ends. */
export async function start(scenario, options = {}) {
  const run = await live(scenario, { agents: 0, ...options });
  onTestFinished(() => run.close());
  return { ...run, as: (label) => join(run.links.find((link) => link.label.endsWith(label)).url) };
}

/** Joins as the page does, and keeps what it is told. It rejects if it is not let in. */
export function join(link, options = {}) {
  const { origin, hash } = new URL(link);
  const auth = { token: hash.slice(1) };
  const socket = io(origin, { transports: ["websocket"], auth, forceNew: true, reconnection: false, ...options });
  onTestFinished(() => void socket.close());
  const ask = async (name, question) => {
    const answer = await socket.emitWithAck(name, question);
    if ("refusal" in answer) throw new Error(answer.refusal);
    return answer.value;
  };
  const client = {
    socket,
    ask,
    command: (command) => ask("command", command),
    reach: (seconds) => until(() => client.frame?.atNs >= seconds * 1e9),
    /** Lets at least one stop pass. */
    goOn: () => client.reach((client.frame?.atNs ?? 0) / 1e9 + 0.01),
  };
  socket.on("frame", (frame) => Object.assign(client, { frame }));
  socket.on("board", (board) => Object.assign(client, { board }));
  socket.on("feed", (lines) => client.feed.push(...lines));
  return new Promise((resolve, reject) => {
    socket.on("welcome", (welcome) => resolve(Object.assign(client, welcome)));
    socket.on("connect_error", reject);
  });
}

/** The links that `cachefed live` has printed, by their labels. */
export async function printedLinks({ output }) {
  await until(() => /^Spectator .*\n/m.test(output.stdout));
  return Object.fromEntries([...output.stdout.matchAll(/^(.+?) +(http:\S+)$/gm)].map(([, label, url]) => [label, url]));
}

/** Peers A and B, each a chain of three routers 1 ms apart, with transit at r1 and the peering at r3. */
export function twoPeers(rest = {}) {
  return {
    catalog: { objects: 300, popularity: { type: "zipf", alpha: 0.5 }, size: "1MB" },
    defaults: {
      topology: { type: "line", routers: 3, delay: "1ms" },
      cache: { size: 30 },
      demand: { at: "all", rate: 50, requests: 1e7 },
      transit: [{ at: "r1", delay: "40ms", price: { perGB: 0.02 } }],
    },
    isps: { A: {}, B: {} },
    links: [{ peers: ["A/r3", "B/r3"], delay: "10ms" }],
    ...rest,
  };
}
