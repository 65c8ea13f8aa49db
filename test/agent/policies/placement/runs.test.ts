import { describe, expect, test } from "vitest";
import { trace } from "../../../support/scratch.js";
import { line, simulate } from "../../../support/simulate.js";
import { simulateWithRestores } from "../../checkpoint/driver.js";

const column = (results, field) => Object.values(results.routers).map((router) => router[field]);

/** Requests of r1 for one object, a second apart. */
const repeated = (times) => Array.from({ length: times }, (_, second) => `${second} r1 a`);

/** The rounds, a second apart and each for a new object, in which `requests` come as [seconds into it, router]. */
function rounds(count, ...requests) {
  return Array.from({ length: count }, (_, round) =>
    requests.map(([seconds, router]) => `${round + seconds} ${router} o${round}`),
  ).flat();
}

const onLine = (routers, placement, requests) =>
  simulate(line(routers, { cache: { size: 10, placement }, demand: trace(...requests) }));

/** Four standard deviations of a share that is counted over `count` trials, at its widest. */
function expectShares(inserts, count, shares) {
  const deviations = shares.map((share, index) => Math.abs(inserts[index] / count - share));
  expect(Math.max(...deviations), `inserts: ${inserts}`).toBeLessThan(2 / Math.sqrt(count));
}

test.each(["lcl", "edge"])("%s stores where a consumer waits, also behind another's Interest", async (placement) => {
  expect(column(await onLine(4, placement, ["0 r1 a", "0.05 r3 a"]), "entries")).toEqual([1, 0, 1, 0]);
});

test.each([
  ["plbc", { relaxEvery: "1s" }, 300, 1],
  ["hpc", { residence: "5s" }, 10, -1],
])("%s with %o changes how much is stored, and survives a checkpoint", async (type, parameters, size, sign) => {
  const scenario = (placement) => ({
    ...line(2, { cache: { size, placement }, demand: { at: "r1", rate: 500, requests: 4000 } }),
    catalog: { objects: 1000, popularity: { type: "zipf", alpha: 1 } },
  });
  const [usual, changed] = [await simulate(scenario(type)), await simulate(scenario({ type, ...parameters }))];
  expect(sign * Math.log(column(changed, "inserts")[0] / column(usual, "inserts")[0])).toBeGreaterThan(Math.log(1.5));
  expect(await simulateWithRestores(scenario({ type, ...parameters }), [3.5e9], { agents: 2 })).toEqual(changed);
});

test("mcd moves its one copy down a hop with each hit, and leaves it at the consumer", async () => {
  const entries = [];
  for (const times of [1, 2, 3, 4]) entries.push(column(await onLine(3, "mcd", repeated(times)), "entries").join(""));
  expect(entries).toEqual(["001", "010", "100", "100"]);
});

test("hvc stores at the middle of a line, and then at the most central router below the copy", async () => {
  // Betweenness is 0, 3, 4, 3, 0.
  expect(column(await onLine(5, "hvc", repeated(1)), "entries")).toEqual([0, 0, 1, 0, 0]);
  expect(column(await onLine(5, "hvc", repeated(2)), "entries")).toEqual([0, 1, 1, 0, 0]);
});

test("random-choice makes exactly one copy, at each router equally often", async () => {
  const inserts = column(await onLine(4, "random-choice", rounds(4000, [0, "r1"])), "inserts");
  expect(inserts.reduce((sum, count) => sum + count)).toBe(4000);
  expectShares(inserts, 4000, [1 / 4, 1 / 4, 1 / 4, 1 / 4]);
});

test("two-lru stores on the second request", async () => {
  expect(column(await onLine(2, "two-lru", repeated(1)), "entries")).toEqual([0, 0]);
  expect(column(await onLine(2, "two-lru", repeated(2)), "entries")).toEqual([1, 1]);
});

test("cac by bandwidth stores below the slow link", async () => {
  // 1 kB takes 0.5 s between r2 and r3, and 0.25 s between r1 and r2. Each request is for the only object.
  const links = [
    { from: "r1", to: "r2", bandwidth: "32kbps" },
    { from: "r2", to: "r3", bandwidth: "16kbps" },
  ];
  const isp = {
    topology: { links },
    cache: { size: 1, placement: { type: "cac", form: "bandwidth" } },
    demand: trace(...repeated(3000)),
  };
  const results = await simulate(line(3, isp, { catalog: { freshness: "1ms" } }));
  expectShares(column(results, "inserts"), 3000, [0.5, 0.25, 0]);
});

describe("where two branches meet", () => {
  // r1 - r4 - r5 - r6 - transit, and r2 - r3 - r4.
  const pairs = ["r1 r4", "r2 r3", "r3 r4", "r4 r5", "r5 r6"];
  const topology = { links: pairs.map((pair) => [...pair.split(" "), "10ms"]) };
  const onBranches = async (placement, requests) => {
    const results = await simulate(line(6, { topology, cache: { size: 10, placement }, demand: trace(...requests) }));
    return { ...results, inserts: [1, 2, 3, 4, 5, 6].map((index) => results.routers[`A/r${index}`].inserts) };
  };

  test("plbc gives an aggregated branch its own hop count", async () => {
    // r2 asks first and is 5 hops from the origin; r1 waits at r4 and is 4 hops from it.
    // r4 alone sees both Interests. Every object is as popular as any other, which leaves y / x.
    const far = await onBranches("plbc", rounds(3000, [0, "r2"], [0.05, "r1"]));
    expect(far.totals.aggregated).toBe(3000);
    expectShares(far.inserts, 3000, [4 / 4, 5 / 5, 4 / 5, 3 / 5, 2 / 5, 1 / 5]);
    expect(far.inserts[0]).toBe(3000);

    // The other way round, r3 would always store if it took r1's 4 hops for its own.
    const near = await onBranches("plbc", rounds(3000, [0, "r1"], [0.05, "r2"]));
    expectShares(near.inserts, 3000, [4 / 4, 5 / 5, 4 / 5, 3 / 4, 2 / 4, 1 / 4]);
  });

  test("pcp stores where two faces wait", async () => {
    expect((await onBranches("pcp", ["0 r1 a", "0.05 r2 a"])).inserts).toEqual([0, 0, 0, 1, 0, 1]);
  });

  test("mpc's suggestion reaches a neighbour off the path, and goes no further", async () => {
    const placement = { type: "mpc", threshold: 2 };
    expect((await onBranches(placement, repeated(1))).inserts).toEqual([0, 0, 0, 0, 0, 0]);
    expect((await onBranches(placement, repeated(2))).inserts).toEqual([1, 0, 1, 1, 1, 1]);
  });
});
