import { expect, test } from "vitest";
import { NameCounts } from "../../../agent/tables/name-counts.js";
import { Dice } from "../../support/dice.js";

test.each([
  ["a small catalogue", [1]],
  ["names that lie far apart", [2 ** 32, 2 ** 41 + 1]],
  ["a mixture", [1, 1, 7, 2 ** 32]],
])("counters agree with a Map as they grow, are set, scaled and deleted, for %s", (_, strides) => {
  const dice = new Dice(1);
  const counts = new NameCounts();
  const expected = new Map();
  let mismatches = 0;
  for (let step = 1; step <= 30_000; step++) {
    const name = dice.int(0, Math.min(2000, step)) * dice.pick(...strides);
    const before = expected.get(name) ?? 0;
    if (counts.countOf(name) !== before || counts.size !== expected.size) mismatches++;
    if (dice.chance(0.3) && expected.delete(name)) counts.delete(name);
    else if (dice.chance(0.1)) {
      expected.set(name, 0);
      counts.set(name, 0);
    } else {
      expected.set(name, before + 1);
      if (counts.increment(name) !== before + 1) mismatches++;
    }
    if (step % 10_000 > 0) continue;
    for (const [each, count] of expected) expected.set(each, count / 2);
    counts.scaleAll(0.5);
  }
  expect(mismatches).toBe(0);
  expect([...expected.keys()].map((name) => counts.countOf(name))).toEqual([...expected.values()]);
});
