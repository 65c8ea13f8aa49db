import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { stringify } from "yaml";
import { toJson } from "../../coordinator/results/output/json.js";
import { directLinks } from "../../coordinator/run/pairs.js";
import { credentials } from "../../shared/net/handshake.js";
import { scratch, scratchFile } from "../support/scratch.js";
import * as net from "./harness.js";
import {
  certificate,
  hasOpenssl,
  read,
  scenarioFile,
  start,
  startAgent,
  startCoordinator,
  twoIsps,
  undisturbed,
} from "./harness.js";
import { openRun, Puppet } from "./puppet.js";

test("a run starts when all have joined, and neither a wrong token, a reused one nor strangers change it", async () => {
  const out = scratch();
  const coordinator = await startCoordinator(scenarioFile(twoIsps("10s")), "--out", out);
  const [a, b] = coordinator.seats;
  expect(a.url).toMatch(/^ws:\/\/127\.0\.0\.1:\d+$/);
  const first = startAgent(a);
  await coordinator.says(/Agent 1 \(A, at 127.0.0.1\) has joined: 1 of 2/);
  const [reused, wrong] = await Promise.all([a, { ...b, token: `${b.token}x` }].map((seat) => startAgent(seat).done));
  expect([reused.code, reused.stderr]).toEqual([2, expect.stringMatching(/token is in use/)]);
  expect([wrong.code, wrong.stderr]).toEqual([2, expect.stringMatching(/not one of this run's/)]);

  const port = net.portOf(a.url);
  const stranger = (bytes) => {
    const socket = connect(port, "127.0.0.1").on("error", () => {});
    onTestFinished(() => void socket.destroy());
    socket.resume().write(bytes);
  };
  for (let count = 0; count < 600; count++) stranger("GET / HTTP/1.1\r\nHost: slow");
  const second = start(["agent", b.url, "--token-file", scratchFile("token", `${b.token}\n`)]);
  await second.says(/has started/);
  for (const bytes of [randomBytes(1e5), "GET / HTTP/1.1\r\nX: ".padEnd(1e5, "x"), "CONNECT x HTTP/1.1\r\n\r\n"])
    stranger(bytes);
  await expect(Puppet.dial(b)).rejects.toThrow(/token is in use/);

  const ends = await Promise.all([coordinator.done, first.done, second.done]);
  expect(ends.map(({ code }) => code)).toEqual([0, 0, 0]);
  expect(read(out, "results.json")).toBe(await undisturbed(twoIsps("10s")));
  expect(JSON.parse(read(out, "run.json")).recoveries).toBe(0);
  expect(ends[0].stderr).not.toContain("Relayed");
  const written = [...ends.map(({ stderr }) => stderr), ...readdirSync(out).map((file) => read(out, file))].join();
  for (const { token } of [a, b]) expect(written).not.toContain(token);
});

test("plain HTTP and another version are answered in words, and take no seat", async () => {
  const { seats } = await openRun(twoIsps());
  const url = seats[0].url.replace("ws", "http");
  expect(await (await fetch(url)).text()).toMatch(/for the agents of a Cachefed run/);
  const headers = { ...credentials(seats[0].token), "cachefed-version": "protocol 0 of Cachefed 0.0.1" };
  expect(await (await fetch(url, { headers })).text()).toMatch(
    /speaks protocol \d+ .* this agent protocol 0 .* Install/,
  );
  expect((await (await Puppet.dial(seats[0])).next("welcome")).plan.agent).toBe(0);
});

test("an agent that lacks a plug-in says so at once, and its seat stays open", async () => {
  const plugin = scratchFile(
    "odd.ts",
    `import { definePlacement } from "cachefed";
     export const odd = definePlacement({ name: "odd", create: () => ({ shouldStore: (data) => data.name % 2 === 1 }) });`,
  );
  const scenario = twoIsps();
  scenario.isps.B.cache = { size: 20, placement: "odd" };
  const { seats, output } = await openRun(scenario, { local: ["A"], plugins: [plugin] });
  const { code, stderr } = await startAgent(seats[0]).done;
  expect([code, stderr]).toEqual([2, expect.stringMatching(/needs the placement "odd".*--plugin/)]);
  startAgent(seats[0], "--plugin", plugin);
  expect(toJson((await output).results)).toBe(await undisturbed(scenario, { plugins: [plugin] }));
});

test("an agent that cannot be dialled is relayed", async () => {
  const { seats, output, news } = await openRun(twoIsps(), { local: ["2"] });
  const wall = await net.wire(await net.freePort());
  wall.shut();
  startAgent(seats[0], "--public-port", String(wall.port));
  expect(toJson((await output).results)).toBe(await undisturbed(twoIsps()));
  expect(news).toContain("Relayed through the coordinator: agents 1 and 2.");
});

test("each pair has secrets of its own, and no agent is sent to another machine's loopback", () => {
  const holder = (address, hello) => ({ address, hello });
  const holders = [holder("127.0.0.1", { port: 1 }), holder("192.0.2.2", { port: 2 }), holder("192.0.2.3", {})];
  const [local, open, hidden] = directLinks(
    holders,
    [
      [1, 2],
      [0, 2],
      [0, 1],
    ],
    new Set(),
  );
  expect([local, hidden]).toMatchObject(Array(2).fill([{ agent: 1, address: { host: "192.0.2.2", port: 2 } }]));
  expect(open.map(({ token }) => token)).toEqual([local[0].token, hidden[0].token]);
  expect(new Set(open.flatMap(({ token, proof }) => [token, proof])).size).toBe(4);
});

test("what goes wrong inside a private ISP is told to its operator alone", async () => {
  const plugin = scratchFile(
    "broken.ts",
    `import { definePlacement } from "cachefed";
     export const broken = definePlacement({ name: "broken", create: (_, router) => ({ shouldStore() { throw new Error(router.name); } }) });`,
  );
  const scenario = twoIsps();
  scenario.isps.B = { private: { borders: ["r1"] } };
  const { seats, failure, news } = await openRun(scenario, { local: ["all"] });
  const topology = { links: [["r1", "vault", "1ms"]] };
  const file = (cache) => scratchFile("b.yaml", stringify({ topology, cache, demand: { at: "all", rate: 100 } }));
  const misspelt = await startAgent(seats[0], "--isp", file({ size: 1, at: "vaul" })).done;
  const cache = { size: 1, at: "vault", placement: "broken" };
  const broken = await startAgent(seats[0], "--isp", file(cache), "--plugin", plugin).done;
  for (const { stderr } of [misspelt, broken]) expect(stderr).toContain("vault");
  expect(await failure).toMatch(/^Agent 2 .* failed: Its operator has been told why/);
  expect(news.join()).toMatch(/cannot run its seat/);
  expect(news.join() + (await failure)).not.toMatch(/vaul|broken|b\.yaml/);
});

test("the commands can go to a file that only their owner reads", async () => {
  const commands = join(scratch(), "seats");
  const coordinator = start(["coordinator", scenarioFile(twoIsps()), "--commands", commands]);
  await coordinator.says(/Give each seat/);
  expect([statSync(commands).mode & 0o77, coordinator.output.stdout]).toEqual([0, ""]);
  expect(net.seatsIn(readFileSync(commands, "utf8"))).toHaveLength(2);
});

test.each([
  [{ local: ["C"] }, /neither an ISP nor a seat/],
  [{ agents: 0 }, /starts no agent/],
  [{ cert: "a.pem" }, /go together/],
  [{ url: "http://localhost" }, /such as ws:/],
  [{ checkpointEvery: 1 }, /need a folder/],
])("a coordinator refuses %j", async (options, expected) => {
  await expect(openRun(twoIsps(), options)).rejects.toThrow(expected);
});

describe.skipIf(!hasOpenssl())("under wss", () => {
  test("an agent checks the certificate, and makes no plain link to another", async () => {
    const { cert, key } = certificate();
    const { seats, output, news } = await openRun(twoIsps(), { cert, key, local: ["A"] });
    expect(seats[0].url).toMatch(/^wss:/);
    expect((await startAgent(seats[0]).done).stderr).toMatch(/Cannot reach .* self.signed/);
    expect((await startAgent(seats[0], "--ca", cert).done).code).toBe(0);
    expect(toJson((await output).results)).toBe(await undisturbed(twoIsps()));
    expect(news).toContain("Relayed through the coordinator: agents 1 and 2.");
  });
});
