import { expect, test } from "vitest";
import { addRecording, Labels } from "../../api/running/records.js";
import { toJson } from "../../coordinator/results/output/json.js";
import { Legend } from "../../coordinator/results/records/legend.js";
import { RowFiles } from "../../coordinator/results/records/row-files.js";
import { RECORD_TABLES } from "../../coordinator/results/records/tables.js";
import { simulateWithRestores } from "../agent/checkpoint/driver.js";
import { randomScenario } from "../support/random-scenario.js";
import { recorded } from "../support/records.js";
import { scratch } from "../support/scratch.js";
import { scatter, simulate, simulateOnAgents } from "../support/simulate.js";

const SEEDS = Array.from({ length: Number(process.env.CACHEFED_SCENARIOS ?? 12) }, (_, seed) => seed + 1);
const RECORD = { kinds: ["all"], everySeconds: 0.1 };
const sum = (rows, figure) => rows.reduce((total, row) => total + Number(figure(row)), 0);
const count = (rows, fields) => sum(rows, (row) => Object.entries(fields).every(([key, value]) => row[key] === value));

function expectRequestsToAddUp(all, { totals }) {
  const rows = all.filter(({ measured }) => measured);
  const answered = rows.filter(({ outcome }) => outcome !== "failed");
  const mean = (figure) => expect.closeTo(sum(answered, figure) / (answered.length || 1), 6);
  expect(totals).toMatchObject({
    requests: rows.length,
    cacheHits: count(rows, { outcome: "cacheHit" }),
    aggregated: count(rows, { outcome: "aggregated" }),
    replicaHits: count(rows, { outcome: "replicaHit" }),
    originFetches: count(rows, { outcome: "originFetch" }),
    failedBy: Object.fromEntries(Object.keys(totals.failedBy).map((failure) => [failure, count(rows, { failure })])),
    retransmissions: sum(rows, ({ tries }) => tries - 1),
    deliveredBytes: sum(answered, ({ bytes }) => bytes),
    meanDelayMs: mean(({ delayNs }) => delayNs / 1e6),
    meanHops: mean(({ hops }) => hops),
  });
  expect(count(answered, { source: "" })).toBe(0);
}

function expectPacketsToAddUp(all, { totals, routers, links }) {
  const rows = all.filter(({ measured }) => measured);
  for (const [router, counts] of Object.entries(routers)) {
    const own = rows.filter((row) => row.router === router);
    expect(counts, router).toMatchObject({
      interests: count(own, { action: "arrive", packet: "interest" }),
      data: count(own, { action: "arrive", packet: "data" }),
      hits: count(own, { action: "hit" }),
      inserts: count(own, { action: "store" }),
      evictions: count(own, { action: "evict" }),
      removals: count(own, { action: "remove" }),
    });
  }
  const sent = rows.filter(({ action, peer }) => action === "send" && peer !== "consumer");
  const fromRouters = links.filter(({ from }) => from !== "origin");
  expect(["interest", "data", "nack"].map((packet) => count(sent, { packet }))).toEqual(
    ["interests", "data", "nacks"].map((field) => sum(fromRouters, (link) => link[field])),
  );
  expect(sum(sent, ({ bytes }) => bytes)).toBe(sum(fromRouters, ({ bytes }) => bytes));
  for (const [detail, drops] of Object.entries(totals.dropsBy))
    expect(count(rows, { action: "drop", detail }), detail).toBe(drops);
}

function expectSeriesToAddUp(record, { totals, routers, links }) {
  const [ofRouters, ofLinks, entries] = ["routers", "links", "stores"].map(record.rows);
  const total = (rows, fields) => fields.map((field) => sum(rows, (row) => row[field]));
  const ofRouter = ["interests", "hits", "inserts", "evictions"];
  const ofLink = ["interests", "data", "nacks", "bytes", "drops"];
  expect(total(ofRouters, ofRouter)).toEqual(total(Object.values(routers), ofRouter));
  expect(total(ofRouters, ["requests", "cacheHits", "failed"])).toEqual([
    totals.requests,
    totals.cacheHits,
    totals.failed,
  ]);
  expect(total(ofLinks, ofLink)).toEqual(total(links, ofLink));
  const last = ofRouters.filter(({ toSeconds }) => toSeconds === ofRouters.at(-1).toSeconds);
  expect(total(last, ["pitEntries", "storeEntries"])).toEqual([0, entries.length]);
}

/** The text of each kind, from agents that run in this process. */
async function recordedBy(simulateSomehow, partition) {
  const [labels, source] = [new Labels(), new RowFiles(scratch(), "run")];
  const records = { source };
  await simulateSomehow({
    onObject: labels.add,
    keepRows: (agent, batch) => source.keep(agent, batch),
    tamper(prepared) {
      partition(prepared);
      Object.assign(records, {
        recording: addRecording(prepared, RECORD, labels),
        legend: new Legend(prepared.world, labels.byId),
      });
    },
  });
  return Object.values(RECORD_TABLES).map((table) => [...table(records)].join(""));
}

test.each(SEEDS)(
  "records add up to the results, and have the same bytes on any partition and after a restore (seed %i)",
  async (seed) => {
    const scenario = randomScenario(seed);
    const record = await recorded(scenario, RECORD);
    expect(toJson(record.results)).toBe(toJson(await simulate(scenario)));
    expectRequestsToAddUp(record.rows("requests"), record.results);
    expectPacketsToAddUp(record.rows("packets"), record.results);
    expectSeriesToAddUp(record, record.results);
    const elsewhere = await recordedBy(
      (options) =>
        seed % 2
          ? simulateOnAgents(scenario, 3, { seed, ...options })
          : simulateWithRestores(scenario, [4e7, 2e8], { agents: 3, ...options }),
      scatter(3, seed),
    );
    Object.keys(RECORD_TABLES).forEach((kind, place) => {
      const [got, wanted] = [elsewhere[place].split("\n"), record.text(kind).split("\n")];
      const line = wanted.findIndex((text, at) => text !== got[at]);
      expect([got[line], got.length], kind).toEqual([wanted[line], wanted.length]);
    });
  },
  120_000,
);

/** What the manual says may differ in a replay is taken out. */
function replayable(scenario) {
  const text = JSON.stringify(scenario, (key, value) => (key === "preload" ? undefined : value));
  const { isps, events, ...rest } = JSON.parse(text);
  for (const isp of Object.values(isps)) if (["optimal"].includes(isp.scheme?.type ?? isp.scheme)) delete isp.scheme;
  const kept = events.filter((event) => !("demand" in event) && !JSON.stringify(event).includes("optimal"));
  return /"think":0\b/.test(text) ? undefined : { ...rest, isps, events: kept };
}

test("replaying the requests gives the same hits at every router", async () => {
  let hits = 0;
  for (const seed of SEEDS) {
    const scenario = replayable(randomScenario(seed));
    if (!scenario) continue;
    const { results, path } = await recorded(scenario, { kinds: ["requests"] });
    for (const isp of Object.values(scenario.isps)) isp.demand = { trace: path("requests"), sizeOf: isp.demand.sizeOf };
    const again = await simulate(scenario);
    expect(again.routers, `seed ${seed}`).toEqual(results.routers);
    expect(again.totals.cacheHits, `seed ${seed}`).toBe(results.totals.cacheHits);
    hits += results.totals.cacheHits;
  }
  expect(hits).toBeGreaterThan(10 * SEEDS.length);
}, 600_000);
