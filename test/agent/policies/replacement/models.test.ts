import { describe, expect, test } from "vitest";
import { BUILT_IN } from "../../../../agent/policies/registry.js";
import { randomStream } from "../../../../shared/maths/random.js";
import { Dice } from "../../../support/dice.js";
import { MODELS, PublishedArcModel } from "./models.js";
import { Store } from "./store.js";

/** Gives both the same random requests. If `disturbed`, placement declines, entries go stale and the size changes. */
function compare(store, model, { seed, inBytes, disturbed }) {
  const dice = new Dice(seed);
  const fullSize = store.capacity;
  const objects = dice.pick(4, 15, 80);
  const both = [store, model];
  const hits = [[], []];
  for (let step = 0; step < 500; step++) {
    const name = dice.int(0, dice.int(0, objects));
    if (disturbed && dice.chance(0.08)) for (const each of both) each.drop(name);
    else if (disturbed && dice.chance(0.01)) {
      const capacity = dice.int(0, 2 * fullSize);
      for (const each of both) each.resize(capacity);
    } else {
      const placed = !disturbed || dice.chance(0.85);
      const weight = inBytes ? dice.pick(1, 7, 20, 20, 45) : 1;
      both.forEach((each, side) => {
        hits[side].push(each.lookUp(name));
        if (placed && !hits[side].at(-1)) each.insert(name, weight);
      });
    }
  }
  expect([store.evicted, hits[0]].join("\n"), `seed ${seed}`).toBe([model.evicted, hits[1]].join("\n"));
  if (store.policy.nextVictim) expect(store.ranking()).toEqual(model.ranked().map(({ name }) => name));
  return store.evicted.length;
}

const ONLINE = BUILT_IN.replacement.filter(({ setUp }) => !setUp).map(({ name }) => name);

describe.each(ONLINE)("%s agrees with a naive model", (type) => {
  test.each(["packets", "bytes"])("in %s, while entries are removed and the capacity changes", (unit) => {
    const inBytes = unit === "bytes";
    let evictions = 0;
    for (let seed = 0; seed < 50; seed++) {
      const capacity = [1, 2, 3, 10, 25][seed % 5] * (inBytes ? 20 : 1);
      const model = new MODELS[type](capacity, randomStream(1, "store"));
      evictions += compare(new Store(type, capacity), model, { seed, inBytes, disturbed: true });
    }
    expect(evictions).toBeGreaterThan(500);
  });
});

test("arc is the published algorithm when nothing disturbs it", () => {
  for (let seed = 0; seed < 60; seed++) {
    const capacity = 1 + (seed % 12);
    compare(new Store("arc", capacity), new PublishedArcModel(capacity), { seed });
  }
});
