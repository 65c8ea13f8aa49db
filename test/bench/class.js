// Whether a whole class keeps the pace of the bundled match. `node test/bench/class.js` prints it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { io } from "socket.io-client";

const MAIN = join(import.meta.dirname, "../../dist/cli/main.js");
/** Each player makes a move of their own this often, and answers every proposal. */
const MOVE_MS = 20_000;

export async function measureClass(players = 32, spectators = 100) {
  const server = spawn(process.execPath, [MAIN, "live", "match", "--players", String(players)]);
  const exited = once(server, "exit");
  const { origin, hash } = new URL(/http:\S+/.exec((await once(server.stdout, "data"))[0])[0]);
  const pages = [];
  const open = async (auth) => {
    const socket = io(origin, { transports: ["websocket"], auth, forceNew: true });
    const page = { socket, frames: 0, ask: (name, question) => socket.emitWithAck(name, question) };
    pages.push(page);
    socket.on("board", (board) => Object.assign(page, { board }));
    socket.on("frame", (frame) => Object.assign(page, { frame, frames: page.frames + 1 }));
    return Object.assign(page, await new Promise((resolve) => socket.once("welcome", resolve)));
  };
  try {
    const host = await open({ token: hash.slice(1) });
    const until = async (condition) => {
      while (!condition()) {
        if (server.exitCode !== null) throw new Error("The server ended early.");
        await setTimeout(20);
      }
      return performance.now();
    };
    const people = await Promise.all(
      Array.from({ length: players + spectators }, (_, place) => open({ code: host.door.code, name: `p${place}` })),
    );
    const seated = people.slice(0, players);
    for (const [isp, page] of seated.entries()) await page.ask("lobby", { type: "sit", isp });
    await until(() => host.frame?.atNs >= host.atlas.warmupNs);
    for (const page of pages) page.frames = 0;
    await host.ask("lobby", { type: "start" });

    const startMs = performance.now();
    const answersMs = [];
    const play = async (page, isp) => {
      const send = async (command) => {
        const sentMs = performance.now();
        await page.ask("command", { isp, ...command });
        answersMs.push(performance.now() - sentMs);
      };
      let dueMs = startMs + (MOVE_MS * isp) / players;
      for (let move = isp; page.board.phase !== "finished"; await setTimeout(1000)) {
        const { dealings } = page.board.match.players[isp];
        for (const { peer, proposal } of dealings)
          if (proposal?.isOwn === false) await send({ type: "share", peer, isWanted: true, terms: proposal.terms });
        if (performance.now() < dueMs) continue;
        dueMs += MOVE_MS;
        const terms = { lending: move % 3 === 0 ? "open" : "even", fee: 50 * (move % 5) };
        if (move++ % 2 === 0)
          await send({ type: "share", peer: dealings[(move % 4) >> 1].peer, isWanted: true, terms });
        else await send({ type: "equip", key: "size", value: host.atlas.match.sizes[1 + (move % 3)] });
      }
    };
    const playing = Promise.all(seated.map(play));
    const endMs = await until(() => host.frame.atNs >= host.atlas.match.endNs || host.board.phase.startsWith("finish"));
    const fewestFrames = Math.min(...pages.map(({ frames }) => frames));
    await until(() => host.board.match.outcome);
    const decisions = host.board.match.outcome.unjudged;
    const judgedMs = await until(() => host.board.match.outcome.unjudged === 0 || host.board.match.outcome.fault);
    await playing;
    server.kill("SIGINT");
    if ((await exited)[0] !== 0 || host.board.match.outcome.fault) throw new Error("The match did not end well.");
    return {
      pace: (host.atlas.match.endNs - host.atlas.warmupNs) / 1e6 / (endMs - startMs),
      framesPerSecond: (1000 * fewestFrames) / (endMs - startMs),
      slowestAnswerMs: Math.max(...answersMs),
      decisions,
      reviewSeconds: (judgedMs - endMs) / 1000,
    };
  } finally {
    for (const { socket } of pages) socket.close();
    server.kill();
  }
}

if (process.argv[1] === import.meta.filename) console.log(await measureClass());
