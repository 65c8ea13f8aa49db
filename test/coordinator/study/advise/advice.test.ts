// The search and its confirmation, on a made-up simulator whose answers are a formula.
import { expect, test } from "vitest";
import { prepare } from "../../../../api/running/prepare.js";
import { confirm } from "../../../../coordinator/study/advise/advice.js";
import { setOf } from "../../../../coordinator/study/advise/candidate.js";
import { Choices } from "../../../../coordinator/study/advise/choices.js";
import { splitRuns } from "../../../../coordinator/study/advise/periods.js";
import { Search } from "../../../../coordinator/study/advise/search.js";
import { sentencesOf } from "../../../../coordinator/study/advise/sentences.js";
import { subjectOf } from "../../../../coordinator/study/advise/subject.js";
import { advise } from "../../../../dist/index.js";
import { trace } from "../../../support/scratch.js";
import { simulate } from "../../../support/simulate.js";

const twoPeers = (demand = { rate: 10 }) => ({
  catalog: { objects: 50, popularity: "uniform", size: "1GB" },
  defaults: {
    topology: { type: "line", routers: 1 },
    cache: { size: "10GB", price: { perGB: 1, perRouter: 5 } },
    transit: [{ at: "r1", delay: "10ms", price: { perGB: 1e-5 } }],
  },
  isps: { A: { demand }, B: { demand: { rate: 10 } } },
  links: [{ peers: ["A/r1", "B/r1"], delay: "1ms" }],
  run: { duration: "20s" },
});

/** `figuresOf(candidate, gigabytes, run)` gives what differs from a plain ISP, for A and for B. */
async function setUp(vary, figuresOf, { budget, maxDelayMs } = {}) {
  const subject = subjectOf(await prepare(twoPeers(), { agents: 0 }), "A", vary);
  const choices = new Choices(subject, vary, budget);
  const whole = ({ transit = 100, caches = 0, ...rest } = {}) => ({
    ...{ requests: 1000, failed: 0, meanDelayMs: 10, hitRatio: 0, transitBytes: transit, ...rest },
    ...{ "monthly.transit": transit, "monthly.caches": caches, "monthly.total": transit + caches },
  });
  const simulateAll = async (candidates) =>
    candidates.map((candidate) =>
      [0, 1, 2].map((run) => {
        const { A, B } = figuresOf(candidate, (candidate.totalBytes ?? 1e10) / 1e9, run);
        return new Map(Object.entries({ A: whole(A), B: whole(B) }));
      }),
    );
  return {
    confirm: (best) => confirm(subject, choices, best, simulateAll),
    async best() {
      const search = new Search({ subject, choices, curve: [], maxDelayMs, mostTrials: 100, simulate: simulateAll });
      await search.run();
      return search.trials[0].candidate;
    },
  };
}
const shares = ({ partners }) => partners?.includes("B") ?? false;
const sharing =
  (ofA, ofB, idle = 100) =>
  (candidate) => ({
    A: { transit: shares(candidate) ? ofA : 100 },
    B: { transit: shares(candidate) ? ofB : candidate.idlePeer ? idle : 100 },
  });

test.each([
  ["both gain", sharing(50, 90), true],
  ["the peer loses", sharing(50, 101), false],
  ["the peer gains more from the new scheme alone", sharing(50, 90, 80), false],
  ["the ISP gains under 1%", sharing(99.5, 90), false],
])("where %s, sharing is advised: %s", async (_, figuresOf, isAdvised) => {
  expect(shares(await (await setUp(["partners"], figuresOf)).best())).toBe(isAdvised);
});

/** The total is least at 20 GB. */
const bySize =
  (more = () => ({})) =>
  (_, gigabytes) => ({
    A: { transit: gigabytes ? 400 / gigabytes : 1000, caches: gigabytes && gigabytes + 5, ...more(gigabytes) },
  });

test.each([
  ["is the cheapest", bySize(), {}, [17, 23]],
  ["keeps to the budget, with the price of its router", bySize(), { budget: 17 }, [11, 12]],
  ["keeps to the delay", bySize((size) => ({ meanDelayMs: size >= 40 ? 5 : 9 })), { maxDelayMs: 6 }, [40, 60]],
  ["saves nothing by failing", bySize((size) => (size === 0 ? { transit: 1, failed: 2 } : {})), {}, [10, 23]],
])("the advised size %s", async (_, figuresOf, limits, [least, most]) => {
  const { totalBytes = 1e10 } = await (await setUp(["size"], figuresOf, limits)).best();
  expect(totalBytes / 1e9).toBeGreaterThanOrEqual(least);
  expect(totalBytes / 1e9).toBeLessThanOrEqual(most);
});

test("the saving and the gains are what is paid before less what is paid after, run by run", async () => {
  const figuresOf = (candidate, _, run) => {
    const { A, B } = sharing(60 + run, 70, 80)(candidate);
    return { A: { transit: A.transit + 1000 * run }, B };
  };
  const findings = await (await setUp(["partners"], figuresOf)).confirm({ partners: ["B"] });
  // The three savings are 40, 39 and 38, and Student's t for two degrees of freedom is 4.303.
  const saving = { mean: 39, low: expect.closeTo(39 - 4.303 / Math.sqrt(3), 2) };
  expect(findings).toMatchObject({ saving, best: { monthly: { total: 1061 } }, current: { monthly: { total: 1100 } } });
  expect(findings.deals).toMatchObject([
    { peer: "B", isRecommended: true, ownGain: saving, peerGain: { mean: 10 }, peerTransitSaved: { mean: 0.125 } },
  ]);
  const text = sentencesOf({ ...findings, isp: "A", currency: "EUR", meetsConstraints: true }, "3 seeds").join(" ");
  expect(text).toContain("The change saves 39.00 EUR a month, or 3.5%.");
  expect(text).toContain("A gains 39.00 EUR ± 2.48 EUR a month, and B gains 10.00 EUR ± 0.00 EUR.");
});

test("a trace is confirmed on parts that follow each other, after all that the search saw", async () => {
  const { world } = await prepare(twoPeers(trace("0 r1 a", "20 r1 b")), { agents: 0 });
  const { search, confirm: later } = splitRuns(world.isps[0], world.settings);
  const inSeconds = ({ warmup, duration }) => [warmup, duration].map((time) => Number.parseInt(time, 10) / 1e9);
  expect([...search.periods, ...later.periods].map(inSeconds)).toEqual([
    [5, 10],
    [10, 12],
    [12, 14],
    [14, 16],
    [16, 18],
    [18, 20],
  ]);
});

test("the figures of real advice are those of five seeds that the search did not see", async () => {
  const { best, current, saving } = await advise(twoPeers(), { isp: "A", vary: ["size"], candidates: 1, jobs: 1 });
  const meanOver = async (set) => {
    let sum = 0;
    // The search has the seeds 1 to 3.
    for (const seed of [4, 5, 6, 7, 8]) sum += (await simulate(twoPeers(), { seed, set })).isps.A.monthly.total;
    return sum / 5;
  };
  const [before, after] = [await meanOver({}), await meanOver(best.set)];
  expect([current.monthly.total, best.monthly.total, saving.mean]).toEqual(
    [before, after, before - after].map((amount) => expect.closeTo(amount, 6)),
  );
  expect(before).toBeGreaterThan(after);
});

test("of places that cost the same, the one with the least delay is best", async () => {
  const { best } = await setUp(["policy"], ({ policy }) => ({
    A: { meanDelayMs: policy?.placement === "lcd" ? 5 : 10 },
  }));
  expect((await best()).policy.placement).toBe("lcd");
});

test("a size leaves room in the budget for the price of each router", async () => {
  const subject = subjectOf(await prepare(twoPeers(), { agents: 0 }), "A", ["size"]);
  expect(new Choices(subject, ["size"], 25).sized({}, 1e12).totalBytes / 1e9).toBeCloseTo(25 - 5, 6);
});

test("a peer that is made ready to share keeps its other partners", async () => {
  const scenario = twoPeers();
  Object.assign(scenario.isps, { B: { scheme: { type: "federated", partners: ["C"] } }, C: {} });
  scenario.links.push({ peers: ["B/r1", "C/r1"], delay: "1ms" });
  const subject = subjectOf(await prepare(scenario, { agents: 0 }), "A", ["partners"]);
  expect(setOf(subject, { partners: ["B"] })["isps.B.scheme"]).toEqual({ type: "federated", partners: ["C", "A"] });
});
