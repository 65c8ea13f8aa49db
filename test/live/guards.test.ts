import { EventEmitter, once } from "node:events";
import { get } from "node:http";
import { setImmediate } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { serveAudience } from "../../coordinator/live/audience.js";
import { startServer } from "../../coordinator/live/server.js";
import { live } from "../../index.js";
import { withLines } from "../../shared/live/words.js";
import { join, start, twoPeers, until } from "./harness.js";

async function fetchFrom(link, path, headers = {}) {
  const { hostname, port } = new URL(link);
  const [response] = await once(get({ hostname, port, path, headers }), "response");
  return response.resume();
}

test("it listens on loopback, and lets in only its own tokens from its own page", async () => {
  const { links } = await start(twoPeers(), { paused: true });
  const { url } = links[0];
  const { origin, port } = new URL(url);
  expect(links.map(({ label }) => label)).toEqual(["Host", "Operator of A", "Operator of B", "Spectator"]);
  expect(new Set(links.map((link) => /^http:\/\/127\.0\.0\.1:\d+\/#([\w-]{24})$/.exec(link.url)[1])).size).toBe(4);

  for (const token of ["", "guess", url.slice(-23), null, { length: 24 }])
    await expect(join(url, { auth: { token } })).rejects.toThrow(/not for the present run/);
  expect((await join(url, { extraHeaders: { Origin: origin } })).role).toEqual({ kind: "host" });
  for (const extraHeaders of [
    { Origin: "http://other.example" },
    { Origin: "null" },
    { Origin: "http://127.0.0.1:1" },
    { Origin: `http://other.example:${port}`, Host: `other.example:${port}` },
  ])
    await expect(join(url, { extraHeaders })).rejects.toThrow("websocket error");

  expect((await fetchFrom(url, "/")).headers["content-security-policy"]).toMatch(
    /^default-src 'none'; script-src 'self';/,
  );
  expect((await fetchFrom(url, "/", { Host: `other.example:${port}` })).statusCode).toBe(403);
  expect((await fetchFrom(url, "/../../package.json")).statusCode).toBe(404);
});

test("commands beyond a role, or malformed, are refused and leave no trace", async () => {
  const run = await start(twoPeers(), { paused: true });
  const [host, a, spectator] = await Promise.all(["Host", "of A", "Spectator"].map(run.as));
  const hostsOwn = [
    { type: "pause", isPaused: false },
    { type: "step" },
    { type: "speed", speed: 2 },
    { type: "cut", link: 0, isDown: true },
    { type: "crowd", isp: 0 },
    { type: "finish" },
  ];
  const ofB = [
    { type: "equip", isp: 1, key: "size", value: "60" },
    { type: "share", isp: 1, peer: 0, isWanted: true },
  ];
  for (const command of hostsOwn) await expect(a.command(command)).rejects.toThrow("Only the host can do that.");
  for (const command of ofB) await expect(a.command(command)).rejects.toThrow("You operate A, and no other ISP.");
  for (const command of [...hostsOwn, ...ofB]) await expect(spectator.command(command)).rejects.toThrow(/only watch/);

  for (const [command, refusal] of [
    [null, /not a valid command/],
    [{ type: "speed", speed: -1 }, /not a valid command/],
    [{ type: "step", more: 1 }, /not a valid command/],
    [{ type: "equip", isp: 0, key: "demand", value: "none" }, /not a valid command/],
    [{ type: "equip", isp: 0, key: "size", value: "1000TB" }, "Choose the size from: 8, 15, 30, 60, 120."],
    [{ type: "equip", isp: 0, key: "scheme", value: "constructor" }, /Choose the scheme/],
    [{ type: "share", isp: 0, peer: 0, isWanted: true }, /not a peer/],
    [{ type: "share", isp: 0, peer: 1, isWanted: false }, /already unwilling/],
    [{ type: "cut", link: 99, isDown: true }, /no such link/],
    [{ type: "crowd", isp: 2 }, /no such ISP/],
  ])
    await expect(host.command(command)).rejects.toThrow(refusal);
  host.socket.emit("command", { type: "finish" }, "not a callback");
  await expect(host.ask("inspect", { isp: 0, router: 3 })).rejects.toThrow(/no such router/);

  const late = await run.as("Spectator");
  expect(late.feed).toEqual([]);
  expect(late.board).toMatchObject({
    phase: "paused",
    speed: 1,
    downLinks: [],
    isps: [{ size: "30" }, { size: "30" }],
  });
});

test("a burst of commands is cut short, and a flood or an oversized message ends the connection", async () => {
  const run = await start(twoPeers(), { paused: true });
  const [a, b, flooder, shouter] = await Promise.all(["of A", "of B", "Spectator", "Spectator"].map(run.as));
  const resize = (isp) => ({ type: "equip", isp, key: "size", value: "60" });
  const answers = await Promise.allSettled(Array.from({ length: 100 }, () => a.command(resize(0))));
  expect(answers[0].status).toBe("fulfilled");
  expect(answers.filter(({ reason }) => /too much at once/.test(reason)).length).toBeGreaterThan(50);
  for (let sent = 0; sent < 2000; sent++) flooder.socket.emit("anything");
  shouter.socket.emit("command", "x".repeat(10_000));
  await until(() => flooder.socket.disconnected && shouter.socket.disconnected);
  await b.command(resize(1));
});

test("frames for a browser that has stalled are dropped, and not kept", async () => {
  const server = await startServer("127.0.0.1", 0);
  onTestFinished(() => server.close());
  const session = Object.assign(new EventEmitter(), { welcome: () => ({}), setPeopled: () => {} });
  serveAudience(server.io, session, [{ role: { kind: "spectator" }, token: "t" }]);
  const stalled = await join(`${server.url}#t`);
  let received = 0;
  stalled.socket.on("frame", () => received++);
  const { ws } = stalled.socket.io.engine.transport;
  ws.pause();
  // 60 MB, which is far more than the system buffers for a connection.
  for (let sent = 0; sent < 120; sent++) {
    session.emit("frame", { loads: "a".repeat(500_000) });
    await setImmediate();
  }
  session.emit("board", { phase: "finished" });
  ws.resume();
  await until(() => stalled.board);
  expect(received).toBeGreaterThan(0);
  expect(received).toBeLessThan(90);
});

test("the feed stays short, and the routers' talk does not push out what people did", () => {
  let feed = [{ serial: 0, isAction: true }];
  for (let serial = 1; serial <= 1000; serial++) feed = withLines(feed, [{ serial, isAction: false }]);
  expect(feed.length).toBeLessThan(100);
  expect([feed[0].serial, feed.at(-1).serial]).toEqual([0, 1000]);
});

test("wrong options are refused with the remedy", async () => {
  const port = Number(new URL((await start(twoPeers(), { paused: true })).links[0].url).port);
  await expect(live(twoPeers(), { port })).rejects.toThrow(
    /Cannot listen on 127.0.0.1.*another program is using it. Choose another/,
  );
  await expect(live(twoPeers(), { speed: "fast" })).rejects.toThrow(/speed: expected a number/);
  const isps = Object.fromEntries(Array.from({ length: 65 }, (_, isp) => [`I${isp}`, {}]));
  await expect(live(twoPeers({ isps, links: [] }), { agents: 0 })).rejects.toThrow(/at most 64 ISPs/);
});
