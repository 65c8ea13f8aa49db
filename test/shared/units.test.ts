import { expect, test } from "vitest";
import { BANDWIDTH_UNITS, formatBytes, parseQuantity, SIZE_UNITS, TIME_UNITS } from "../../shared/base/units.js";

test.each([
  ["0.07s", TIME_UNITS, 70_000_000],
  ["1.5 min", TIME_UNITS, 90e9],
  ["1kB", SIZE_UNITS, 1000],
  ["2MiB", SIZE_UNITS, 2_097_152],
  ["1e3Mbps", BANDWIDTH_UNITS, 1e9],
  ["5Mb", SIZE_UNITS, undefined],
  ["1,5ms", TIME_UNITS, undefined],
  ["-1ms", TIME_UNITS, undefined],
  ["5constructor", TIME_UNITS, undefined],
])("reads %s", (text, units, expected) => {
  expect(parseQuantity(text, units)).toBe(expected);
});

test("writes sizes with three digits", () => {
  expect([0, 999, 1_234_567, 2.5e12].map(formatBytes)).toEqual(["0 B", "999 B", "1.23 MB", "2.5 TB"]);
});
