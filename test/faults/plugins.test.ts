import { describe, expect, test } from "vitest";
import { toJson } from "../../coordinator/results/output/json.js";
import {
  definePlacement,
  defineReplacement,
  defineScheme,
  defineStrategy,
  InputError,
  live,
  run,
} from "../../dist/index.js";
import { scratch } from "../support/scratch.js";
import { line, simulate } from "../support/simulate.js";
import { HELLO } from "./samples.js";

const catalog = { objects: 10, popularity: "uniform" };

describe("a hook that returns the wrong type is an error", () => {
  const fifo = () => {
    const slots = [];
    return { inserted: (slot) => slots.push(slot), hit() {}, victim: () => slots[0], removed: () => slots.shift() };
  };
  const KINDS = {
    placement: [
      definePlacement,
      () => ({ shouldStore: () => true, onInterest() {} }),
      { cache: { size: 2, placement: "mine" } },
    ],
    replacement: [defineReplacement, fifo, { cache: { size: 2, replacement: "mine" } }],
    scheme: [defineScheme, () => ({}), { cache: { size: 2 }, scheme: "mine" }],
    strategy: [defineStrategy, () => ({ onInterest: (interest) => interest.send() }), { strategy: "mine" }],
  };
  const runWith = (kind, hooks, definition = {}) => {
    const [define, sound, isp] = KINDS[kind];
    const plugins = [define({ name: "mine", create: () => ({ ...sound(), ...hooks }), ...definition })];
    return simulate(line(2, { demand: { rate: 5, requests: 50 }, ...isp }, { catalog }), { plugins });
  };

  test.each([
    ["placement", { shouldStore: async () => false }, 'the hook shouldStore of "mine" is async'],
    ["placement", { shouldStore: () => Promise.resolve(false) }, "shouldStore returned a promise"],
    ["placement", { shouldStore() {} }, "shouldStore returned undefined. It must return true or false"],
    ["placement", { keepAfterHit: () => 0 }, "keepAfterHit returned 0"],
    ["placement", { tableEntries: () => 3 }, "tableEntries returned a function"],
    ["placement", { keepAfterHit: false }, "must be a function"],
    ["replacement", { admit: () => "no" }, 'admit returned "no"'],
    ["replacement", { async hit() {} }, "is async"],
    ["scheme", { route: () => "r1" }, "It must return a Route"],
    ["scheme", { route: () => 1.5 }, "It must return a Route"],
    ["scheme", { route: () => 2, fetchMiss: () => "yes" }, 'fetchMiss returned "yes"'],
    ...["mayAnswer", "mayLeave", "hasReplica", "onData", "shouldStore"].map((hook) => [
      "scheme",
      { [hook]: () => null },
      `${hook} returned null`,
    ]),
    ["scheme", { *start() {} }, "is a generator"],
    ["strategy", { async onInterest() {} }, "is async"],
  ])("%s %#", async (kind, hooks, message) => {
    await expect(runWith(kind, hooks)).rejects.toThrow(message);
    await expect(runWith(kind, hooks)).rejects.toThrow(InputError);
  });

  test.each([
    [{ create: async () => ({}) }, "returned a promise"],
    [{ create() {} }, "It must return an object with its hooks"],
    [{ refuse: async () => undefined }, 'the refuse of "mine" returned a promise'],
    [{ cost: () => 5 }, "{ events, memoryBytes }"],
  ])("and so is such a function of its definition %#", async (definition, message) => {
    await expect(runWith("scheme", {}, definition)).rejects.toThrow(message);
  });

  test("but a hook whose result is not used may return anything", async () => {
    expect((await runWith("replacement", { hit: () => 7 })).totals.requests).toBe(50);
  });
});

describe("timers that never end", () => {
  const greeting = (demand, rest) =>
    line(
      2,
      { scheme: { type: "hello", period: 1e9 }, demand: { rate: 1, arrivals: "constant", at: "r1", ...demand } },
      { catalog, ...rest },
    );
  const hellosIn = async (scenario) => (await simulate(scenario, { plugins: [HELLO] })).totals.control.hello.messages;

  test("end with run.duration", async () => {
    expect(await hellosIn(greeting({}, { run: { duration: "10s" } }))).toBe(2 * 10);
  });

  test("end with the last request of a run without one", async () => {
    // The tenth request comes between 9 s and 10 s, and takes 120 ms.
    expect([2 * 9, 2 * 10]).toContain(await hellosIn(greeting({ requests: 10 })));
  });

  test("go on while a request waits, and while an event is to come", async () => {
    const waiting = greeting({ requests: 1 }, { forwarding: { lifetime: "5.2s" } });
    waiting.isps.A.transit[0].delay = "1min";
    expect([2 * 5, 2 * 6]).toContain(await hellosIn(waiting));
    const events = [{ at: "20.5s", isp: "A", demand: { rate: 2 } }];
    expect(await hellosIn(greeting({ requests: 1 }, { events }))).toBe(2 * 20);
  });

  test("end at the same time on agents, with checkpoints, and in a live run", async () => {
    const scenario = greeting({ requests: 4 }, { events: [{ at: "8.5s", isp: "A", demand: { requests: 6 } }] });
    const plugins = [HELLO];
    const alone = toJson(await simulate(scenario, { plugins }));
    const spread = await run(scenario, { agents: 2, plugins, out: scratch(), report: false, checkpointEvery: 0.01 });
    expect(toJson(spread.results)).toBe(alone);
    const session = await live(scenario, { agents: 0, plugins, speed: "unpaced" });
    expect(toJson((await session.finished).results)).toBe(alone);
    await session.close();
  });

  test.each([
    [false, 3],
    [true, 100],
  ])("of a strategy that says stopsItsTimers: %s ring %i times", async (stopsItsTimers, rings) => {
    const counting = defineStrategy({
      name: "counting",
      stopsItsTimers,
      create(_, router) {
        router.setTimer(1e9, 1);
        return {
          onInterest: (interest) => interest.send(),
          onTimer(ring) {
            router.count("rings");
            if (ring < 100) router.setTimer(1e9, ring + 1);
          },
        };
      },
    });
    const scenario = line(1, { strategy: "counting", demand: { rate: 1 } }, { catalog, run: { duration: "3.5s" } });
    expect((await simulate(scenario, { plugins: [counting] })).totals.counters.rings).toBe(rings);
  });
});
