import { expect, test } from "vitest";
import { NameCounts } from "../../../agent/tables/name-counts.js";
import { Dice } from "../../support/dice.js";

test("counters agree with a Map as they grow, for small names and for 52-bit ones", () => {
  const dice = new Dice(1);
  const counts = new NameCounts();
  const expected = new Map();
  for (let step = 0; step < 20_000; step++) {
    const name = dice.int(0, 2000) * dice.pick(1, 2 ** 32, 2 ** 41 + 1);
    expected.set(name, (expected.get(name) ?? 0) + 1);
    counts.increment(name);
  }
  expect([...expected.keys()].map((name) => counts.countOf(name))).toEqual([...expected.values()]);
  expect([counts.size, counts.countOf(2001), new NameCounts().countOf(0)]).toEqual([expected.size, 0, 0]);
});
