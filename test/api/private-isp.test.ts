import { describe, expect, test } from "vitest";
import { openPrivateIsp } from "../../api/operators/private-isp.js";
import { prepare } from "../../api/running/prepare.js";
import { check, run } from "../../index.js";
import { isPrivate } from "../../shared/plan/agent-plan.js";
import { trace } from "../support/scratch.js";
import { operatorFile, simulateWithOperators } from "./private-harness.js";

const A = { topology: { type: "line", routers: 2 }, cache: { size: 5 }, transit: [{ at: "r2", delay: "50ms" }] };
const INSIDE = { topology: { links: [["gw", "core", "3ms"]] }, cache: { size: 5 } };
const OWN_TRANSIT = { transit: [{ at: "core", delay: "20ms" }] };

/** B is private, and a customer of A. */
function scenario({ B = {}, ...rest } = {}) {
  return {
    isps: { A, B: { private: { borders: ["gw"] }, ...B } },
    links: [{ customer: "B/gw", provider: "A/r1", delay: "7ms" }],
    ...rest,
  };
}

async function open(content, given = scenario()) {
  const { plans, registry } = await prepare(given, {}, { hasGuests: true });
  return openPrivateIsp(operatorFile(content), plans.find(isPrivate), registry);
}

describe("a scenario with a private ISP", () => {
  test("is refused by run, which points to the coordinator", async () => {
    await expect(run(scenario())).rejects.toThrow(/isps.B.private: only its operator can run B.*cachefed coordinator/);
  });

  test("is described by check, and the ISP takes nothing from defaults", async () => {
    const defaults = { cache: { size: 9 }, demand: trace("0 r1 x"), transit: [{ at: "r1", delay: "1ms" }] };
    const { isps, agents, warnings } = await check(scenario({ defaults }), { agents: 1 });
    expect(isps[1]).toMatchObject({ isPrivate: true, routers: 1, caches: "private", expectedRequests: 0 });
    expect(isps[1].borders).toEqual({ provider: 1 });
    expect(agents[1]).toMatchObject({ isps: ["B"], routers: 1, lookaheadMs: 7 });
    expect(warnings).toContain("Using 2 agents, not 1: each private ISP has one to itself.");
  });

  const link = { customer: "B/gw", provider: "A/r1", delay: "7ms" };
  test.each([
    [{ B: { cache: { size: 1 } } }, "isps.B.cache: does not go with private"],
    [{ B: { private: { borders: ["gw", "gw"] } } }, 'isps.B.private.borders[1]: "gw" is listed twice'],
    [{ defaults: { private: { borders: ["gw"] } } }, "defaults.private: unknown key"],
    [{ links: [{ ...link, delay: 0 }] }, "links[0].delay: must be above 0: B is private"],
    [{ links: [{ ...link, customer: "B/core" }] }, 'B is private, and "core" is not among its borders'],
    [{ links: [{ ...link, price: { perMbps: 1 } }] }, "a price perMbps needs an interval"],
    [{ events: [{ at: "1s", down: "B/gw" }] }, "events[0].down: B is private, so its routers cannot fail"],
    [{ events: [{ at: "1s", down: ["B/gw", "B/gw"] }] }, "B is private, so the links inside it cannot fail"],
    [{ events: [{ at: "1s", down: { transit: "B/gw" } }] }, "its transit links fail only together"],
    [{ events: [{ at: "1s", isp: "B", cache: "none" }] }, "events[0].isp: B is private. Its operator can"],
  ])("refuses %j", async (change, message) => {
    await expect(check(scenario(change))).rejects.toThrow(message);
  });

  test("gives the delay of a worked example, and the diversity of the open ISPs alone", async () => {
    const given = scenario({ isps: { ...scenario().isps, A: { ...A, topology: { links: [["r1", "r2", "1ms"]] } } } });
    const B = operatorFile({ ...INSIDE, cache: { size: 5, at: "core" }, demand: trace("0 core x", "1 core x") });
    const { results } = await simulateWithOperators(given, { B });
    // One request goes 3 + 7 + 1 + 50 ms and back, and the other hits at its own router.
    expect(results.isps.B).toMatchObject({ requests: 2, cacheHits: 1, meanDelayMs: 61, cacheDiversity: 1 });
    expect(results.totals.cacheDiversity).toBe(1 / 2);
    expect(Object.keys(results.routers)).toEqual(["A/r1", "A/r2"]);
  });
});

describe("an operator's file", () => {
  test.each([
    ["- a list", "isp.yaml:1:1: expected a mapping with the keys of an ISP"],
    ["version: 2", "isp.yaml:1:10: version: this Cachefed reads scenarios of version 1"],
    [
      "topology: { type: line, routers: 2 }\ncache: { size: 1, replacement: lur }",
      /isp.yaml:2:32: .*Did you mean "lru"/,
    ],
    ["topology: { type: line, routers: 2 }", 'isp.yaml:1:1: topology: has no router "gw", which the scenario lists'],
    [{ cache: { size: 1 } }, "topology: is missing"],
    [{ ...INSIDE, name: "C" }, "name: this file is for C, but the token is for B's seat"],
    [
      { ...INSIDE, ...OWN_TRANSIT },
      "Remove it here, or ask the scenario's author to set isps.B.private.transit to true",
    ],
    [{ ...INSIDE, producers: { at: "core" } }, "producers: a private ISP can have none"],
    [{ ...INSIDE, demand: { at: "cor", rate: 1 } }, /isp.yaml:\d+:\d+: demand.at: B has no router "cor"/],
    [{ ...INSIDE, events: [{ at: "1s", down: "core" }] }, "events[0]: nothing inside a private ISP can fail"],
    [{ ...INSIDE, events: [{ at: "1s", scheme: "cs-era" }] }, "events[0].scheme: cs-era works on objects of several"],
  ])("is refused if it is %j", async (content, message) => {
    await expect(open(content)).rejects.toThrow(message);
  });

  test("must have transit if the scenario says so, and can bill it by percentile only in a run of known length", async () => {
    const given = scenario({ B: { private: { borders: ["gw"], transit: true } } });
    await expect(open(INSIDE, given)).rejects.toThrow(
      "Add it here, or ask the scenario's author to set isps.B.private.transit to false",
    );
    const priced = { ...INSIDE, transit: [{ at: "core", delay: "20ms", price: { perMbps: 1 } }] };
    await expect(open(priced, given)).rejects.toThrow("transit[0].price: cannot be billed here");
    const { plan } = await open(priced, { ...given, run: { duration: "10s" } });
    expect(plan.settings.measuring.usualIntervalNs).toBe(1e8);
  });

  test("does not fit an open ISP's seat", async () => {
    const { plans, registry } = await prepare(scenario(), {}, { hasGuests: true });
    await expect(openPrivateIsp(operatorFile(INSIDE), plans[0], registry)).rejects.toThrow("not a private ISP's");
  });

  test("takes a failure from the coordinator by its own border numbers, and no change of its caches", async () => {
    const given = scenario({ B: { private: { borders: ["gw"], transit: true } } });
    const inside = await open({ ...INSIDE, transit: [{ at: "all", delay: "20ms" }] }, given);
    // The outline's borders are its transit and the link to A. The real ones are transit at core and at gw, then A.
    const outage = (borders) => ({ kind: "outage", timeNs: 5, isp: 1, outage: { routers: [], links: [], borders } });
    expect(inside.translateChanges([outage([0]), outage([1])])).toEqual([outage([0, 1]), outage([2])]);
    expect(() => inside.translateChanges([{ kind: "demand", timeNs: 5, isp: 1 }])).toThrow("which is private");
  });
});
