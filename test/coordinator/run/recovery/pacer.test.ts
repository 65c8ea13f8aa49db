import { expect, onTestFinished, test, vi } from "vitest";
import { Pacer } from "../../../../coordinator/run/recovery/pacer.js";

test("legs do not shrink to single events when each checkpoint slows the leg after it", async () => {
  let nowMs = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => nowMs);
  onTestFinished(() => clock.mockRestore());
  const endNs = 100e9;
  const pacer = new Pacer({ everySeconds: 1e-9, write: async () => {} }, endNs, () => {});
  // The whole run is 100 ms of work, and a leg loses 1 ms after a checkpoint. Legs of 5 ms would need 25 checkpoints.
  let atNs = 0;
  while (atNs < endNs && pacer.count < 1000) {
    const { untilNs } = await pacer.atStop({ atNs, nextNs: atNs }, async () => ["saved"]);
    nowMs += (100 * (untilNs - atNs)) / endNs + (pacer.count > 0 ? 1 : 0);
    atNs = untilNs;
  }
  expect(pacer.count).toBeLessThan(50);
});
