// Figures are those of Ioannou, "Enhancing Network Performance and Consumer Experience in Named Data Networking".
import { describe, expect, test } from "vitest";
import { Dice } from "../../../support/dice.js";
import { Path, round, router, turningDraw } from "./path.js";

const [WANTED, OTHER] = [100, 200];
const SECOND = 1e9;
/** The draws of figures 2.10 to 2.12. */
const DRAWS = [{ draw: 0.9 }, { draw: 0.6 }, { draw: 0.5 }];

/** Gives the routers the counts of figures 2.7 and 2.12 but for one Interest: 5, 3 and 8 of eight requests. */
function counted(path) {
  [5, 3, 8].forEach((count, index) => {
    path.routers[index].ask(WANTED, count - 1);
    path.routers[index].ask(OTHER, 8 - count);
  });
  return path;
}

const chanceOf = (each, ...name) => turningDraw(each, () => each.stores(...name));

test("prob stores with its p everywhere", () => {
  expect(new Path({ type: "prob", p: 0.01 }).chances(WANTED)).toEqual([0.01, 0.01, 0.01]);
});

describe("pcp", () => {
  test("figure 2.5: stores below the source, and at the edge once the count is reached", () => {
    const path = new Path({ type: "pcp", requests: 3 });
    expect([1, 2, 3].map(() => path.fetch(WANTED))).toEqual(["r3", "r3", "r1 r3"]);
  });

  test("only an intermediate router goes by its waiting faces", () => {
    const stored = (waitingFaces) => new Path({ type: "pcp", faces: 3 }, { waitingFaces }, { waitingFaces }, {});
    expect([stored(2).fetch(WANTED), stored(3).fetch(WANTED)]).toEqual(["r3", "r2 r3"]);
  });
});

describe("hvc", () => {
  test("figure 2.6: both routers of the highest betweenness store", () => {
    const path = new Path({ type: "hvc" }, { betweenness: 1 }, { betweenness: 3 }, { betweenness: 3 });
    expect(path.fetch(WANTED)).toBe("r2 r3");
  });

  test("a router without a store is no candidate", () => {
    const path = new Path({ type: "hvc" }, { betweenness: 2 }, { betweenness: 3, capacity: 0 }, { betweenness: 0 });
    expect(path.fetch(WANTED)).toBe("r1");
  });
});

describe("mpc", () => {
  test("figure 2.7: counts of 5 and 8 reach the threshold, and those routers suggest", () => {
    const path = counted(new Path({ type: "mpc", threshold: 5 }));
    expect(path.fetch(WANTED)).toBe("r1 r3");
    expect(path.routers.map(({ suggested }) => suggested)).toEqual([[WANTED], [], [WANTED]]);
  });

  test("the count starts again from its reset value", () => {
    const path = new Path({ type: "mpc", threshold: 3, reset: 1 }, {});
    expect([1, 2, 3, 4, 5].map(() => path.fetch(WANTED))).toEqual(["", "", "r1", "", "r1"]);
  });
});

describe("pblru", () => {
  test("figure 2.8: of ranks 5, 3 and 8, only 3 is within the threshold", () => {
    const path = new Path({ type: "pblru", threshold: 3 });
    [5, 3, 8].forEach((rank, index) => {
      for (let above = 1; above < rank; above++) path.routers[index].ask(above, 2);
    });
    expect(path.fetch(WANTED)).toBe("r2");
  });

  test("ranks as the moving average does when it is worked out in full", () => {
    const dice = new Dice(1);
    const alpha = 0.37;
    const each = router({ type: "pblru", alpha, interval: "1s" }, { capacity: 6 });
    let averages = dice.times(25, () => 0);
    // Long enough for the weights to be rescaled several times.
    for (let second = 0; second < 2000; second++) {
      each.nowNs = second * SECOND;
      averages = averages.map((average) => average * (1 - alpha));
      for (let count = dice.pick(0, 5, 20); count > 0; count--) {
        const name = dice.int(0, dice.int(0, 24));
        each.ask(name);
        averages[name] += alpha;
      }
      if (second < 20) continue;
      const leading = averages.filter((_, name) => each.stores(name));
      const others = averages.filter((_, name) => !each.stores(name));
      expect([leading.length, Math.min(...leading) >= Math.max(...others) * (1 - 1e-9)]).toEqual([6, true]);
    }
  });

  test("a silence longer than a double can weigh leaves only the new Interests", () => {
    const each = router({ type: "pblru", threshold: 1, interval: "1ms" });
    each.ask(OTHER, 50);
    each.nowNs = 1000 * SECOND;
    each.ask(WANTED);
    expect([each.stores(WANTED), each.stores(OTHER)]).toEqual([true, false]);
  });
});

describe("probcache", () => {
  test("figure 2.10: with a window of 1, every router stores", () => {
    expect(new Path({ type: "probcache", window: 1 }, ...DRAWS).fetch(WANTED)).toBe("r1 r2 r3");
  });

  test("stores with (x - y + 1) / 10 times y / x", () => {
    expect(new Path({ type: "probcache" }).chances(WANTED)).toEqual([1 / 10, 4 / 30, 3 / 30].map(round));
  });

  test("the plus form stores with (x - y + 1) / 5 times (y / x)^x", () => {
    expect(new Path({ type: "probcache-plus" }).chances(WANTED)).toEqual([1 / 5, 16 / 135, 3 / 135].map(round));
  });
});

describe("hpc", () => {
  test("figure 2.11: only the router below the source stores", () => {
    expect(new Path({ type: "hpc" }, ...DRAWS).fetch(WANTED)).toBe("r3");
  });

  test("stores with 1 / (y + alpha)", () => {
    expect(new Path({ type: "hpc", alpha: 2 }).chances(WANTED)).toEqual([1 / 5, 1 / 4, 1 / 3].map(round));
  });

  // 10 slots that take 1/2 of 100 packets a second keep each for 0.2 s. With the factor f they keep it for 0.2 s / f,
  // so f = 0.2 s / f / residence.
  test.each([
    ["100ms", 1 / 2],
    ["800ms", 1 / 4],
    ["5s", 1 / 10],
  ])("expecting a residence of %s, a store settles at taking %f of the Data", (residence, share) => {
    const dice = new Dice(1);
    const each = router({ type: "hpc", alpha: 0, residence }, { random: () => dice.int(1, 1e6) / 1e6 });
    const verdicts = dice.times(10_000, () => {
      each.nowNs += SECOND / 100;
      return each.stores(WANTED);
    });
    expect(verdicts.filter(Boolean).length / verdicts.length / share).toBeCloseTo(1, 1);
  });
});

describe("cac", () => {
  const withLinks = (...kilobytesPerSecond) => {
    const traits = DRAWS.map((draw, index) => ({ ...draw, bitsPerSecond: 8000 * kilobytesPerSecond[index] }));
    return counted(new Path({ type: "cac", form: "bandwidth" }, ...traits));
  };

  test("figure 2.12: only the router below the slow link stores", () => {
    expect(withLinks(100, 100, 50).fetch(WANTED)).toBe("r3");
    // 50 kB take 1 s from the publisher, 0.5 s from r2 or r3, and no time from r1, where the consumer sits.
    expect(withLinks(100, 100, 50).chances(WANTED)).toEqual([5 / 8, 3 / 16, 1 / 2]);
  });

  test("nothing is saved above the slowest link", () => {
    expect(withLinks(50, 100, 100).chances(WANTED)).toEqual([5 / 8, 0, 0]);
  });

  test("the hop form stores with the share of requests times y / x", () => {
    expect(counted(new Path({ type: "cac" })).chances(WANTED)).toEqual([5 / 8, 2 / 8, 1 / 3].map(round));
  });
});

describe("plbc", () => {
  test.each([{}, { lifetime: "1h" }])("stores with count over highest count, times y / x, given %o", (parameters) => {
    const path = counted(new Path({ type: "plbc", ...parameters }));
    expect(path.chances(WANTED)).toEqual([1, (3 / 5) * (2 / 3), 1 / 3].map(round));
  });

  test.each([
    ["plbc", 1 / 4],
    ["cac", 1 / 5],
  ])("%s counts objects by their first chunk, and treats all chunks alike", (type, chance) => {
    const each = router({ type });
    each.ask(OTHER, 4);
    for (const chunk of [0, 1, 2]) each.ask(WANTED, 1, chunk);
    expect([chanceOf(each, WANTED, 0), chanceOf(each, WANTED, 2), each.policy.tableEntries]).toEqual([
      chance,
      chance,
      2,
    ]);
  });

  test("when the most popular entry expires, the next takes its place", () => {
    const each = router({ type: "plbc", lifetime: "10s" });
    each.ask(OTHER, 8);
    each.nowNs = 5 * SECOND;
    each.ask(300, 4);
    each.ask(WANTED, 2);
    each.nowNs = 10 * SECOND - 1;
    expect(chanceOf(each, WANTED)).toBe(2 / 8);
    each.nowNs++;
    expect([chanceOf(each, WANTED), chanceOf(each, OTHER), each.policy.tableEntries]).toEqual([2 / 4, 0, 2]);
  });

  describe("with relaxEvery", () => {
    const relaxing = (capacity) => {
      const each = router({ type: "plbc", relaxEvery: "1s" }, { capacity });
      for (const [name, times] of [
        [OTHER, 16],
        [300, 8],
        [400, 4],
        [WANTED, 1],
      ])
        each.ask(name, times);
      return each;
    };
    /** An interval of two Interests, which count for no object. The first ends the interval before. */
    const interval = (each, hits) => {
      each.nowNs += SECOND;
      each.ask(OTHER, 2, 1);
      for (let hit = 0; hit < hits; hit++) each.policy.keepAfterHit();
      return chanceOf(each, WANTED);
    };

    test("goes down a rank while the hit ratio does not fall, and back when it does", () => {
      const each = relaxing(1e6);
      expect(chanceOf(each, WANTED)).toBe(1 / 16);
      expect([2, 1, 0, 0].map((hits) => interval(each, hits))).toEqual([1 / 8, 1 / 4, 1 / 8, 1 / 16]);
    });

    test("is strict again for good once the store is full", () => {
      const each = relaxing(100);
      expect(interval(each, 0)).toBe(1 / 8);
      for (let stored = 0; stored < 100; stored++) each.stores(OTHER);
      expect([chanceOf(each, WANTED), interval(each, 1), interval(each, 2)]).toEqual([1 / 16, 1 / 16, 1 / 16]);
    });
  });

  test("agrees with a table that is searched in full", () => {
    const dice = new Dice(2);
    const each = router({ type: "plbc", lifetime: "30s" });
    const table = new Map();
    for (let step = 0; step < 2000; step++) {
      each.nowNs += dice.pick(0, 0, 1, 1, 2, 9) * SECOND;
      for (const [name, { atNs }] of table) if (atNs + 30 * SECOND <= each.nowNs) table.delete(name);
      const name = dice.int(0, dice.int(0, 12));
      each.ask(name);
      table.set(name, { count: (table.get(name)?.count ?? 0) + 1, atNs: each.nowNs });
      const highest = Math.max(...[...table.values()].map(({ count }) => count));
      expect(chanceOf(each, name)).toBeCloseTo(table.get(name).count / highest, 5);
      expect(each.policy.tableEntries).toBe(table.size);
    }
  });
});

test("lcl stores for others only with passing, and then only at routers with consumers", () => {
  const stored = (passing) => new Path({ type: "lcl", passing }, {}, { hasConsumers: false }, {}).fetch(WANTED);
  expect([stored(false), stored(true)]).toEqual(["r1", "r1 r3"]);
});

test("edge stores at the first router that can, where lcl stores nowhere", () => {
  const stored = (type) => new Path({ type }, { capacity: 0 }, {}, {}).fetch(WANTED);
  expect([stored("edge"), stored("lcl")]).toEqual(["r2", ""]);
});

test("two-lru stores what was among the last names asked for", () => {
  const path = new Path({ type: "two-lru" }, { capacity: 2 });
  // The second request for 1 renews it, so 3 pushes 2 out.
  expect([1, 2, 1, 3, 1, 2].map((name) => path.fetch(name))).toEqual(["", "", "r1", "", "r1", ""]);
  const longer = new Path({ type: "two-lru", names: 3 }, { capacity: 2 });
  expect([1, 2, 3, 1].map((name) => longer.fetch(name)).at(-1)).toBe("r1");
});
