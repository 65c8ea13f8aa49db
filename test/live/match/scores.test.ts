import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { run } from "../../../index.js";
import { scratch } from "../../support/scratch.js";
import { simulate } from "../../support/simulate.js";

/** Each ISP asks once a second for 1 MB that it never has, and waits 100 ms. The 10 s stand for 2,592,000. */
const plain = (rest = {}, match = {}) => ({
  catalog: { objects: 1e9, popularity: "uniform", size: "1MB" },
  defaults: {
    topology: { type: "line", routers: 1 },
    cache: { total: "1GB", price: { perGB: 100 } },
    demand: { rate: 1, arrivals: "constant" },
    transit: { at: "r1", delay: "50ms", price: { perGB: 0.5 } },
  },
  match: { players: 2, income: 2000, penalties: { waiting: 2, failure: 0.001 }, ...match },
  run: { warmup: "2s", duration: "12s" },
  ...rest,
});

test("a score is the income less a month's transit, cache and waiting", async () => {
  const { match } = await simulate(plain());
  // 2,592 GB at 0.5, and 72 hours at 2.
  const own = { score: 460, income: 2000, transit: 1296, caches: 100, fees: 0, waiting: 144, failures: 0 };
  expect(match).toEqual({ playedSeconds: 10, winners: ["Alder", "Birch"], scores: { Alder: own, Birch: own } });
});

test("caches and fees count for the time that they stood, and not in the warm-up", async () => {
  const events = [
    { at: "1s", payer: "Alder", payee: "Birch", fee: 50 },
    { at: "6s", payer: "Birch", payee: "Alder", fee: 200 },
    { at: "7s", isp: "Birch", cache: { total: "3GB" } },
    { at: "11s", payer: "Alder", payee: "Birch", fee: 0 },
  ];
  const { scores, winners } = (await simulate(plain({ events }))).match;
  // Alder pays 50 for 0.4 of the match and gets 200 for half of it. Birch has the larger cache for half of it.
  expect(scores.Alder).toMatchObject({ fees: -80, caches: 100, score: 540 });
  expect(scores.Birch).toMatchObject({ fees: 80, caches: 200, score: 280 });
  expect(winners).toEqual(["Alder"]);
});

test("a surprise hits every ISP, and a saved scenario has it as events, once", async () => {
  const out = scratch();
  const surprises = [{ at: "2s", text: "Cut off", outage: "20s", cache: { price: { perGB: 300 } } }];
  const { results } = await run(plain({}, { surprises }), { agents: 0, out, report: false });
  // Every request fails.
  for (const own of Object.values(results.match.scores))
    expect(own).toMatchObject({ transit: 0, waiting: 0, failures: 2592, caches: 300 });
  const saved = join(out, "scenario.resolved.yaml");
  expect(parse(readFileSync(saved, "utf8")).events).toHaveLength(6);
  expect(await simulate(saved)).toEqual(results);
});

test("when all demand stops early, so do income and rent", async () => {
  const events = ["Alder", "Birch"].map((isp) => ({ at: "7s", isp, demand: "none" }));
  const { match } = await simulate(plain({ events }));
  expect(match.playedSeconds).toBe(5);
  expect(match.scores.Alder).toMatchObject({ score: 230, income: 1000, caches: 50 });
});

test("a match lasts while any ISP has demand", async () => {
  const playedWith = async (...stops) =>
    (await simulate(plain({ events: stops.map(([isp, at]) => ({ at, isp, demand: "none" })) }))).match.playedSeconds;
  expect([await playedWith(["Alder", "4s"]), await playedWith(["Alder", "4s"], ["Birch", "9s"])]).toEqual([10, 7]);
});

test.each([2, 3, 32])("each of %i players has the same generated map, and two peerings", async (players) => {
  const out = scratch();
  const set = {
    "defaults.topology": { type: "isp", routers: 6 },
    "defaults.cache": "none",
    "defaults.demand.at": "r6",
  };
  const { results } = await run(plain({}, { players }), { agents: 0, out, report: false, set });
  const isps = Object.values(results.isps);
  expect(isps).toHaveLength(players);
  expect(new Set(isps.map(({ meanDelayMs }) => meanDelayMs)).size).toBe(1);
  const ends = parse(readFileSync(join(out, "scenario.resolved.yaml"), "utf8")).links.flatMap(({ peers }) => peers);
  for (const name of Object.keys(results.isps)) expect(ends.filter((end) => end === `${name}/r1`)).toHaveLength(2);
});

test.each([
  [{ "match.players": 33 }, /match\.players: a match has 2 to 32 players/],
  [{ "isps.A": {} }, /match\.players: makes the ISPs and links from defaults/],
  [{ "run.duration": null, "defaults.demand.requests": 5 }, /match: needs a length/],
  [{ "defaults.transit.price": { perMbps: 1 } }, /defaults\.transit: for ISP Alder: needs a price by volume/],
  [{ "match.peering.at": ["r1", "r9"] }, /match\.peering: .*r9/],
  [{ "match.surprises": [{ at: "20s", text: "Late" }] }, /surprises\[0\]\.at: is not before run\.duration/],
  [{ "match.surprises": [{ at: "3s", text: "x", demand: { at: "r7" } }] }, /match\.surprises\[0\]\.demand.*r7/],
  [{ events: [{ at: 0, payer: "Alder", payee: "Alder", fee: 1 }] }, /payee: is not a peer of Alder/],
  [{ match: null, "isps.A": {}, events: [{ at: 0, payer: "A", payee: "A", fee: 1 }] }, /fee: counts only in a match/],
])("%j is refused", async (set, message) => {
  await expect(simulate(plain(), { set })).rejects.toThrow(message);
});

test("openTo lifts the limit on borrowing only if both partners list each other", async () => {
  const borrowedBy = async (alder, birch) => {
    const events = Object.entries({ Alder: [alder, "50MB"], Birch: [birch, "1GB"] }).map(([isp, [openTo, total]]) => [
      { at: 0, isp, cache: { total }, scheme: { type: "federated" } },
      { at: "1s", isp, scheme: { type: "federated", ...(openTo && { openTo }) } },
    ]);
    const set = { "match.players": 2, "match.surprises": [], "run.duration": "25s", events: events.flat() };
    const { isps } = await simulate("match", { set });
    return isps.Alder.peeringBytes / isps.Birch.peeringBytes;
  };
  expect(await borrowedBy("all", undefined)).toBeLessThan(2);
  expect(await borrowedBy("all", ["Alder"])).toBeGreaterThan(4);
});

test("each of two purchases counts until the next", async () => {
  const events = [
    { at: "4s", isp: "Alder", cache: { total: "3GB" } },
    { at: "7s", isp: "Alder", cache: { total: "2GB" } },
  ];
  expect((await simulate(plain({ events }))).match.scores.Alder.caches).toBe(0.2 * 100 + 0.3 * 300 + 0.5 * 200);
});

test("demand that only changes does not end the play", async () => {
  const events = ["Alder", "Birch"].map((isp) => ({ at: "7s", isp, demand: { rate: 2 } }));
  expect((await simulate(plain({ events }))).match.playedSeconds).toBe(10);
});
