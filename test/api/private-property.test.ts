import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Dice } from "../support/dice.js";
import { randomScenario } from "../support/random-scenario.js";
import { scratchFile } from "../support/scratch.js";
import { simulate } from "../support/simulate.js";
import { operatorFile, simulateWithOperators } from "./private-harness.js";

const SCENARIOS = Number(process.env.CACHEFED_SCENARIOS ?? 25);
const ispOf = (router) => router.split("/")[0];
const endsOf = (link) => link.peers ?? [link.customer, link.provider];

/** Whether the event is one that a scenario may not have in that ISP once it is private. */
function failsInside({ down, up }, name) {
  const target = down ?? up;
  return (typeof target === "string" || Array.isArray(target)) && [target].flat().every((end) => ispOf(end) === name);
}

/** Gives the inner routers names that can be searched for. They sort among the borders' as before. */
function markInner(value, borders) {
  const marked = (text) =>
    text.replace(/\br\d\b/g, (router) => (borders.includes(router) ? router : `${router}secret`));
  return JSON.parse(marked(JSON.stringify(value)), (key, item) =>
    key === "trace" ? scratchFile("requests.csv", marked(readFileSync(item, "utf8"))) : item,
  );
}

/** A random scenario in the open, and the same with one or two of its ISPs private. */
function twins(seed) {
  const dice = new Dice(-seed);
  const open = randomScenario(seed);
  const names = [...new Set(dice.times(dice.int(1, 2), () => dice.pick(...Object.keys(open.isps))))];
  const entries = {};
  const files = {};
  const localEvents = [];
  for (const name of names) {
    const links = open.links.filter((link) => endsOf(link).some((end) => ispOf(end) === name));
    for (const link of links) if (link.delay === "0ms") link.delay = "700us";
    const ends = links.flatMap(endsOf).filter((end) => ispOf(end) === name);
    const borders = [...new Set(["r1", ...ends.map((end) => end.split("/")[1])])];
    const { producers: _, ...isp } = markInner(open.isps[name], borders);
    if (!open.run.duration) for (const link of isp.transit ?? []) link.price = { perGB: 0.3 };
    for (const group of Array.isArray(isp.demand) ? isp.demand : []) group.name = group.name.replace("web", "secret");
    const own = open.events.filter((event) => event.isp === name);
    open.events = open.events.filter((event) => event.isp !== name && !failsInside(event, name));
    open.events = open.events.filter(({ move, to }) => !move?.startsWith(name) && !to?.startsWith(name));
    localEvents.push(...own);
    open.isps[name] = isp;
    entries[name] = { private: { borders } };
    files[name] = operatorFile({
      version: 1,
      name,
      disclose: ["costs"],
      ...isp,
      events: own.map(({ isp: _, ...event }) => event),
    });
  }
  for (const { transit = [] } of Object.values(open.isps)) {
    for (const { price } of transit) if (price.perMbps && !open.run.duration) price.interval = "20ms";
  }
  const hidden = { ...open, isps: { ...open.isps, ...entries } };
  return { open: { ...open, events: [...open.events, ...localEvents] }, hidden, files, names, localEvents };
}

test("private ISPs give the totals of the open run, and no inner router's name gets out", async () => {
  const tried = {
    innerRouters: 0,
    localEvents: 0,
    failures: 0,
    traces: 0,
    bills: 0,
    messages: 0,
    crossings: 0,
    groups: 0,
  };
  for (let seed = 1; seed <= SCENARIOS; seed++) {
    const { open, hidden, files, names, localEvents } = twins(seed);
    const expected = await simulate(open);
    const { results, tallies, plans, seen } = await simulateWithOperators(hidden, files, [undefined, 1, 6][seed % 3]);
    const isOpen = (router) => !names.includes(ispOf(router));
    const isPublic = ({ kind, from, to }) => !["internal", "transit"].includes(kind) || (isOpen(from) && isOpen(to));
    const shown = ([name, { groups, ...totals }]) => [name, names.includes(name) ? totals : { ...totals, groups }];
    const hidesGroups = names.some((name) => expected.isps[name].groups);
    tried.groups += Number(hidesGroups);
    expect(results, `seed ${seed}`).toEqual({
      ...expected,
      totals: {
        ...expected.totals,
        cacheDiversity: expect.any(Number),
        ...(hidesGroups && { groups: results.totals.groups }),
      },
      isps: Object.fromEntries(Object.entries(expected.isps).map(shown)),
      distributions: { ...expected.distributions, ...(hidesGroups && { groups: results.distributions.groups }) },
      routers: Object.fromEntries(Object.entries(expected.routers).filter(([router]) => isOpen(router))),
      links: expected.links.filter(isPublic),
      measures: expected.measures && { ...results.measures, undisclosed: names.toSorted() },
    });
    expect(JSON.stringify([seen, results]), `seed ${seed}`).not.toContain("secret");

    for (const name of names) {
      const [plan, ...others] = plans.filter(({ shares }) => shares.some(({ isp }) => isp.name === name));
      expect([plan.shares.length, others.length, tallies[plan.agent].isps]).toEqual([1, 0, []]);
      tried.failures += Number(plan.changes.length > 0);
      tried.crossings += Number(tallies[plan.agent].packetsSent > 0);
      tried.traces += Number("trace" in open.isps[name].demand);
      tried.bills += Number(results.isps[name].bill > 0);
    }
    tried.innerRouters += Number(JSON.stringify(expected).includes("secret"));
    tried.localEvents += Number(localEvents.length > 0);
    tried.messages += Number(seen.length > 2);
  }
  // The scenarios must really have done what they are meant to try.
  for (const [what, count] of Object.entries(tried)) expect(count, what).toBeGreaterThan(SCENARIOS / 25);
}, 600_000);
