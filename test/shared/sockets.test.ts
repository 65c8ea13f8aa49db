import { expect, onTestFinished, test } from "vitest";
import { dial, listen } from "../../shared/net/sockets.js";

test("a listener is on loopback, and admits each seat once, with the token", async () => {
  const joined = [];
  const listener = await listen("secret", 2, (seat) => joined.push(seat));
  onTestFinished(() => listener.close());
  expect(listener.url).toMatch(/^ws:\/\/127\.0\.0\.1:/);
  await expect(dial(listener.url, 0, "guess")).rejects.toThrow(/401/);
  await expect(dial(listener.url, 2, "secret")).rejects.toThrow(/401/);
  await dial(listener.url, 1, "secret");
  await expect(dial(listener.url, 1, "secret")).rejects.toThrow(/401/);
  expect(joined).toEqual([1]);
});
