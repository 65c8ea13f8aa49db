import { expect, test } from "vitest";
import { ExpiringSit } from "../../../../agent/policies/placement/sit.js";
import { Dice } from "../../../support/dice.js";

test.each([1, 2 ** 33])("an expiring table agrees with a plain reading of its rule, for ids %i apart", (stride) => {
  const dice = new Dice(stride);
  const lifetimeNs = 400;
  const sit = new ExpiringSit(lifetimeNs);
  const model = new Map();
  const [seen, expected] = [[], []];
  let nowNs = 0;
  for (let step = 0; step < 5000; step++) {
    nowNs += dice.chance(0.002) ? 390 : dice.int(0, 3);
    for (const [object, { lastNs }] of model) if (lastNs + lifetimeNs <= nowNs) model.delete(object);
    const [object, other] = dice.times(2, () => stride * dice.int(1, dice.pick(5, 300)));
    sit.count(object, nowNs);
    model.set(object, { count: (model.get(object)?.count ?? 0) + 1, lastNs: nowNs });
    if (dice.chance(0.05)) sit.ranked.rank = dice.pick(1, 1, 2, 7, 200);
    const counts = [...model.values()].map(({ count }) => count).sort((a, b) => b - a);
    const reference = counts[sit.ranked.rank - 1] ?? 1;
    seen.push([sit.size, sit.popularity(other, nowNs)]);
    expected.push([model.size, Math.min(1, (model.get(other)?.count ?? 0) / reference)]);
  }
  expect(seen).toEqual(expected);
});
