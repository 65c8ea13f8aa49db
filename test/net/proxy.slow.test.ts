import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";
import { pipeline } from "node:stream";
import { expect, onTestFinished, test } from "vitest";
import { scratch } from "../support/scratch.js";
import { read, scenarioFile, startAgent, startCoordinator, twoIsps, undisturbed, until } from "./harness.js";

test("an agent keeps its seat behind a proxy that answers its first call and all its heartbeats with 429", async () => {
  const out = scratch();
  const coordinator = await startCoordinator(scenarioFile(twoIsps()), "--out", out);
  const [first, second] = coordinator.seats;
  let [beats, calls] = [0, 0];
  const proxy = createServer((_, response) => response.writeHead(429).end(String(++beats)));
  proxy.on("upgrade", ({ url, headers }, client) => {
    if (calls++ === 0) return client.end("HTTP/1.1 429 Too Many Requests\r\nContent-Length: 0\r\n\r\n");
    const far = connect(Number(new URL(first.url).port), "127.0.0.1");
    far.write([`GET ${url} HTTP/1.1`, ...Object.entries(headers).map((pair) => pair.join(": ")), "\r\n"].join("\r\n"));
    pipeline(client, far, client, () => {});
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => proxy.close());

  const behind = startAgent({ ...first, url: `ws://127.0.0.1:${proxy.address().port}` });
  // Longer than either side waits for the other.
  await until(() => beats > 11 || behind.child.exitCode !== null);
  expect(behind.child.exitCode).toBeNull();
  startAgent(second);
  expect(await coordinator.done).toMatchObject({ code: 0, stderr: expect.not.stringContaining("silent") });
  expect(read(out, "results.json")).toBe(await undisturbed(twoIsps()));
});
