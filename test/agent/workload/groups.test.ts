import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { resultsTable } from "../../../cli/results-table.js";
import { check, run } from "../../../dist/index.js";
import { scratch, scratchFile, trace } from "../../support/scratch.js";
import { line, simulate } from "../../support/simulate.js";

const catalog = { objects: 100, popularity: { type: "zipf", alpha: 0.8 } };
const steady = { rate: 10, arrivals: "constant" };
const scenario = (demand, rest = {}, isp = {}) =>
  line(3, { demand, ...isp }, { catalog, run: { duration: "10s" }, ...rest });
const requestsOf = ({ groups }) =>
  Object.fromEntries(Object.entries(groups).map(([name, own]) => [name, own.requests]));

describe("groups", () => {
  const near = { name: "near", at: "r3", ...steady };
  const far = { name: "far", at: "r1", ...steady, rate: 5, start: "2s", end: "6s" };

  test("have their own routers, rates, times and rows", async () => {
    const { totals, isps, distributions } = await simulate(scenario([near, far]));
    expect(isps.A.groups).toMatchObject({
      near: { requests: 100, delayP95Ms: 100 },
      far: { requests: 20, delayP95Ms: 140 },
    });
    expect([totals.requests, totals.groups]).toEqual([120, isps.A.groups]);
    const { timeline } = distributions.groups.far;
    expect([timeline[0].fromSeconds >= 2, timeline.at(-1).toSeconds <= 6]).toEqual([true, true]);
  });

  test("draw the same requests whichever others there are", async () => {
    const drawn = { name: "drawn", at: { random: 2 }, rate: 20, consumers: { min: 1, max: 5 } };
    const asked = async (demand) => (await simulate(scenario(demand))).distributions.groups.drawn.ranks;
    expect(await asked([near, drawn, far])).toEqual(await asked([drawn]));
    const twins = (await simulate(scenario([drawn, { ...drawn, name: "twin" }]))).distributions.groups;
    expect(twins.twin.ranks).not.toEqual(twins.drawn.ranks);
  });

  test("rank their own range of objects from its first, with or without a taste", async () => {
    const producers = [
      { at: "r1", objects: { from: 41, to: 41 } },
      { at: "r2", objects: { from: 42, to: 44 } },
    ];
    const group = {
      name: "g",
      at: "r1",
      rate: 400,
      objects: { from: 41, to: 44 },
      popularity: { type: "zipf", alpha: 1 },
    };
    const { routers, totals } = await simulate(scenario([group], {}, { producers }));
    expect(routers["A/r1"].produced / totals.requests).toBeCloseTo(12 / 25, 1);
    const shuffled = await simulate(scenario([{ ...group, taste: { shuffle: 1 } }], {}, { producers }));
    expect([totals.transitBytes, shuffled.totals.transitBytes]).toEqual([0, 0]);
  });

  test("take what they lack from defaults, and an ISP's mapping changes them all", async () => {
    const topology = { type: "line", routers: 1 };
    const defaults = { topology, transit: { at: "r1", delay: "1ms" } };
    const given = (demand, isps) => ({ catalog, defaults: { ...defaults, demand }, isps, run: { duration: "10s" } });
    const lists = await simulate(
      given(
        [
          { name: "a", ...steady },
          { name: "b", ...steady, rate: 1 },
        ],
        {
          A: {},
          B: { demand: [{ name: "b", consumers: 3 }] },
          C: { demand: { rate: 2 } },
        },
      ),
    );
    expect(Object.values(lists.isps).map(requestsOf)).toEqual([{ a: 100, b: 10 }, { b: 30 }, { a: 20, b: 20 }]);
    expect(requestsOf(lists.totals)).toEqual({ a: 120, b: 60 });
    const mapping = await simulate(given(steady, { A: { demand: [{ name: "a" }, { name: "b", think: "98ms" }] } }));
    expect(requestsOf(mapping.totals)).toEqual({ a: 100, b: 100 });
  });

  test("are changed and added by the events that name them, and the others are not disturbed", async () => {
    const drawn = { name: "drawn", at: "r2", rate: 30 };
    const events = [
      {
        at: "5s",
        isp: "A",
        demand: [
          { name: "near", rate: 20 },
          { name: "new", at: "r1", ...steady },
        ],
      },
    ];
    const [changed, plain] = [
      await simulate(scenario([near, drawn], { events })),
      await simulate(scenario([near, drawn])),
    ];
    expect(requestsOf(changed.totals)).toMatchObject({ near: 150, new: 50 });
    expect(changed.distributions.groups.drawn.ranks).toEqual(plain.distributions.groups.drawn.ranks);
  });

  test("keep their totals of requests through a change of all, a stop and a new start", async () => {
    const events = [
      { at: "1s", isp: "A", demand: { rate: 20 } },
      { at: "2s", isp: "A", demand: "none" },
      { at: "8s", isp: "A", demand: [{ ...near, requests: 35 }] },
    ];
    const { totals } = await simulate(scenario([near, { ...near, name: "short", requests: 12 }], { events }));
    expect(requestsOf(totals)).toEqual({ near: 35, short: 12 });
  });

  test("are set by name or by place, in the ISP or in what it has from defaults", async () => {
    const set = { "isps.A.demand.near.rate": 1, "isps.A.demand[1].end": "3s" };
    expect(requestsOf((await simulate(scenario([near, far]), { set })).totals)).toEqual({ near: 10, far: 5 });
    const inherited = scenario(undefined, { defaults: { demand: [near, far] } });
    expect(requestsOf((await simulate(inherited, { set })).totals)).toEqual({ near: 10, far: 5 });
    await expect(simulate(scenario([near]), { set: { "isps.A.demand.naer.rate": 1 } })).rejects.toThrow('"near"');
  });

  test("are forecast by check", async () => {
    expect((await check(scenario([near, far]))).isps[0]).toMatchObject({ routersWithDemand: 2, expectedRequests: 120 });
  });

  test("have rows in the table, in groups.csv and in the report, which a run without groups removes", async () => {
    const out = scratch();
    const { results } = await run(scenario([near, { ...far, name: "<far>" }]), { agents: 0, out });
    expect(resultsTable(results)).toMatch(/\nA +<far> +20 +0\.0% .* 20(\.0)? kB\nA +near +100 /);
    const read = (name) => readFileSync(join(out, name), "utf8");
    expect(read("groups.csv")).toMatch(/^isp,group,requests,.*\nA,<far>,20,.*\nA,near,100,.*\n$/);
    expect(read("report.html")).toMatch(/Groups of consumers.*&#60;far&#62;/s);
    await run(scenario(steady), { agents: 0, out });
    expect(
      ["groups.csv", "plots/delay-distribution-by-group.svg"].filter((name) => existsSync(join(out, name))),
    ).toEqual([]);
  });

  const changing = (demand) => ({ events: [{ at: "1s", isp: "A", demand }] });
  test.each([
    [[near, near], {}, "demand[1].name: another group has this name too"],
    [[steady], {}, "demand[0].name: is missing"],
    [near, {}, "only a group in a list has a name"],
    [[{ name: "a", trace: "a.csv" }], {}, "demand[0]: a group cannot replay a trace"],
    [[near, { ...far, end: "2s" }], {}, "demand[1].end: must be after start"],
    [[{ ...near, objects: { from: 90, to: 101 } }], {}, "demand[0].objects.to: lies beyond the catalogue's 100"],
    [[far, near], { run: {} }, "demand[1]: would never end"],
    [steady, changing([near]), "events[0].demand: is a list of groups, but the ISP's earlier demand has no groups"],
    [[near], changing([{ name: "naer", consumers: 2 }]), /events\[0\].demand\[0\].name: A has no group "naer".*"near"/],
    [
      [{ name: "b" }],
      { defaults: { demand: [near, { name: "b", rate: 1, at: "r9" }] } },
      "defaults.demand[1].at: for ISP A",
    ],
    [{ rate: 2 }, { defaults: { demand: [near, { name: "b", at: "r9" }] } }, "defaults.demand[1].at: for ISP A"],
    [{ at: "r9" }, { defaults: { demand: [near] } }, "isps.A.demand.at: A has no router"],
    [[far], { defaults: { demand: { consumers: 1e9 } } }, "defaults.demand.consumers: for ISP A"],
  ])("are refused as %j with %j", async (demand, rest, message) => {
    await expect(check(scenario(demand, rest))).rejects.toThrow(message);
  });

  test("are refused by a scheme that knows one popularity, and placed by one that counts", async () => {
    const isp = (popularity) => ({ cache: { size: 2 }, scheme: { type: "optimal", popularity, interval: "1s" } });
    const apart = [1, 3].map((r) => ({
      name: `at${r}`,
      at: `r${r}`,
      rate: 50,
      objects: { from: 2 * r, to: 2 * r + 1 },
    }));
    await expect(check(scenario(apart, {}, isp("known")))).rejects.toThrow("this demand has several groups");
    const { totals } = await simulate(scenario(apart, { run: { duration: "6s", warmup: "4s" } }, isp("estimated")));
    expect([totals.hitRatio, totals.meanDelayMs]).toEqual([1, 0]);
  });
});

test("a private ISP's file is checked alone, whatever catalogue its ranges need", async () => {
  const demand = [{ name: "a", rate: 1, requests: 7, objects: { from: 5e6, to: 6e6 } }];
  const file = { topology: { type: "line", routers: 1 }, cache: { size: 9, preload: { from: 7e6, to: 7e6 } }, demand };
  expect((await check(scratchFile("b.json", JSON.stringify(file)))).isps[0].expectedRequests).toBe(7);
});

test("a trace takes no start, and leaves the groups of defaults behind", async () => {
  await expect(check(scenario({ ...trace("0 r1 x"), start: "1s" }))).rejects.toThrow(
    "start: does not apply to a trace",
  );
  const { totals } = await simulate(scenario(trace("0 r1 x"), { defaults: { demand: [{ name: "a", rate: 1 }] } }));
  expect([totals.requests, totals.groups]).toEqual([1, undefined]);
});
