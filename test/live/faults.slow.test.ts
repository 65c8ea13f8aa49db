import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { toJson } from "../../coordinator/results/output/json.js";
import { certificate, childrenOf, hasOpenssl } from "../net/harness.js";
import { scratch } from "../support/scratch.js";
import { simulate } from "../support/simulate.js";
import { join as joinRun, start, twoPeers, until } from "./harness.js";

test("a run whose agent is killed goes on where it was, and still replays to the same bytes", async () => {
  const folder = scratch();
  const run = await start(twoPeers(), { agents: 2, speed: 10 });
  const host = await run.as("Host");
  const timesNs = [];
  host.socket.on("frame", ({ atNs }) => timesNs.push(atNs));
  await host.command({ type: "equip", isp: 0, key: "size", value: "60" });
  await host.reach(3);
  process.kill(childrenOf(process)[0], "SIGKILL");
  await host.command({ type: "cut", link: 0, isDown: true });
  await until(() => host.feed.some(({ text }) => text.includes("It is started again.")));
  await host.reach(host.frame.atNs / 1e9 + 5);
  await host.command({ type: "finish" });
  const { results, run: info } = await run.finished;
  expect([info.recoveries, timesNs]).toEqual([1, timesNs.toSorted((a, b) => a - b)]);
  writeFileSync(join(folder, "replay.yaml"), (await host.ask("download", "scenario")).text);
  expect(toJson(await simulate(join(folder, "replay.yaml")))).toBe(toJson(results));
});

test.skipIf(!hasOpenssl())("with a certificate the links are HTTPS, and let in whoever trusts it", async () => {
  const { cert, key } = certificate();
  const [{ url }] = (await start(twoPeers(), { cert, key })).links;
  expect(url).toMatch(/^https:/);
  expect((await joinRun(url, { ca: readFileSync(cert) })).role).toEqual({ kind: "host" });
  await expect(joinRun(url)).rejects.toThrow();
  await expect(start(twoPeers(), { cert, key: cert })).rejects.toThrow("They must be a pair");
});
