// The values are worked out by RFC 6298.
import { expect, test } from "vitest";
import { HopMeasurements } from "../../../agent/policies/strategies/hop-measurements.js";

const MS = 1e6;

function after(...roundTripsMs) {
  const hop = new HopMeasurements(0);
  for (const ms of roundTripsMs) hop.onData(1, ms * MS);
  return hop;
}

test("asf moves its round-trip time by an eighth of each difference", () => {
  expect([after(800), after(800, 1600), after(800, 1600, 100)].map((hop) => hop.smoothedRttNs / MS)).toEqual([
    800, 900, 800,
  ]);
});

test.each([
  [[], 1000],
  [[10], 200],
  [[800], 800 + 4 * 400],
  [[800, 1600], 900 + 4 * 500],
])("after round trips of %j ms, asf waits %i ms for an answer", (roundTripsMs, timeoutMs) => {
  const hop = after(...roundTripsMs);
  hop.onSent(2, 0);
  hop.countTimeout(timeoutMs * MS - 1, 1);
  expect(hop.status).not.toBe("failing");
  hop.countTimeout(timeoutMs * MS, 1);
  expect(hop.status).toBe("failing");
});
