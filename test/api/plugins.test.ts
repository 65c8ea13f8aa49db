import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import {
  definePlacement,
  defineReplacement,
  defineScheme,
  defineStrategy,
  InputError,
  list,
  run,
} from "../../index.js";
import { messageOf } from "../../shared/base/errors.js";
import { blocksOf } from "../manual/follow.js";
import { cli } from "../support/cli.js";
import { scratchFile, trace } from "../support/scratch.js";
import { line, simulate } from "../support/simulate.js";

const exampleIn = (page) => scratchFile("plugin.ts", blocksOf(page).find(({ language }) => language === "ts").code);
const [repeated, hub] = ["docs/guides/policy.md", "docs/caching/plugins.md"].map(exampleIn);
const fiveTimes = trace(...[0, 1, 2, 3, 4].map((second) => `${second} r1 a`));

test("the guide's placement policy runs from the command line, across agents", async () => {
  const scenario = scratchFile("s.json", JSON.stringify(line(2, { demand: fiveTimes, cache: { size: 1 } })));
  const placement = "isps.A.cache.placement={type: repeated, times: 3}";
  const { stdout } = await cli("run", scenario, "--plugin", repeated, "--set", placement, "--agents", "2", "--json");
  expect(JSON.parse(stdout).totals).toMatchObject({ originFetches: 3, cacheHits: 2 });
});

test("a replacement policy can go by its entries' sizes", async () => {
  const largest = defineReplacement({
    name: "largest",
    create(_, store) {
      const slots = new Set<number>();
      return {
        inserted: (slot) => slots.add(slot),
        removed: (slot) => slots.delete(slot),
        hit() {},
        victim: () => [...slots].reduce((a, b) => (store.weightOf(b) > store.weightOf(a) ? b : a)),
      };
    },
  });
  const demand = trace("0 r1 a 100", "1 r1 b 800", "2 r1 c 200", "3 r1 a 100");
  const { totals } = await simulate(line(1, { demand, cache: { size: "1kB", replacement: "largest" } }), {
    plugins: [largest],
  });
  expect(totals.cacheHits).toBe(1);
});

test("the manual's scheme deflects, and its messages cross agents and are counted", async () => {
  // r3 has the transit, so the first request goes r3, r2, r1, r2, r3 and out.
  const scenario = line(3, { demand: trace("0 r3 a", "1 r3 a"), cache: { size: 1 }, scheme: "hub" });
  const { results } = await run(scenario, { plugins: [hub], agents: 3 });
  expect(results.totals).toMatchObject({
    cacheHits: 1,
    meanHops: (5 + 2) / 2,
    pathStretch: (5 + 2) / 2,
    meanDelayMs: (180 + 40) / 2,
    control: { news: { messages: 2, packets: 4, bytes: 400 } },
    counters: { heard: 4 },
  });
  expect(results).toEqual(await simulate(scenario, { plugins: [hub] }));
});

test("a policy that throws in an agent is reported with its file and line", async () => {
  const source = `import { definePlacement } from "cachefed";
export const faulty = definePlacement({ name: "faulty", create: () => ({
  shouldStore: (data) => data.no.such,
}) });`;
  const scenario = line(1, { demand: fiveTimes, cache: { size: 1, placement: "faulty" } });
  await expect(run(scenario, { plugins: [scratchFile("mine.ts", source)] })).rejects.toThrow(/\(at mine\.ts:3\)$/);
});

test("a create that returns nothing is refused, and not taken for a policy that stores nothing", async () => {
  const plugins = [definePlacement({ name: "forgetful", create() {} })];
  const scenario = line(1, { demand: fiveTimes, cache: { size: 1, placement: "forgetful" } });
  await expect(simulate(scenario, { plugins })).rejects.toThrow('"forgetful" must return an object with shouldStore.');
});

test("a plug-in's parameters are checked and listed", async () => {
  const scenario = line(1, { cache: { size: 1, placement: { type: "repeated", time: 3 } } });
  await expect(simulate(scenario, { plugins: [repeated] })).rejects.toThrow('Did you mean "times"?');
  const { placement } = await list({ plugins: [repeated] });
  expect(placement.at(-1).parameters).toEqual([{ name: "times", required: false, default: 2 }]);
});

test("a policy given as an object runs embedded, and is refused for agents", async () => {
  const plugins = [definePlacement({ name: "never", create: () => ({ shouldStore: () => false }) })];
  const scenario = line(1, { demand: fiveTimes, cache: { size: 1, placement: "never" } });
  expect((await simulate(scenario, { plugins })).totals.originFetches).toBe(5);
  await expect(run(scenario, { plugins })).rejects.toThrow(/Give its file's path/);
});

test.each([
  ["export const x = 1;", /has no policy/],
  ["export const = ;", /cannot be loaded/],
  [
    'import { definePlacement as d } from "cachefed"; export default d({ name: "lce", create() {} });',
    /already is a placement/,
  ],
])("a broken plug-in is an input error: %s", async (source, message) => {
  const error = await list({ plugins: [scratchFile("plugin.ts", source)] }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("a scenario cannot load code", async () => {
  await expect(simulate({ ...line(1, {}), plugins: [repeated] })).rejects.toThrow(/plugins: unknown key/);
});

describe("a misspelt hook", () => {
  const outcome = (kind, hooks, more = {}) => {
    const define = { placement: definePlacement, scheme: defineScheme, strategy: defineStrategy }[kind];
    const choice = kind === "placement" ? { cache: { size: 1, placement: "own" } } : { [kind]: "own" };
    const plugins = [define({ name: "own", create: () => hooks, ...more })];
    return simulate(line(1, { demand: fiveTimes, ...choice }), { plugins }).then(() => "runs", messageOf);
  };
  const shouldStore = () => true;

  test.each([
    [
      "placement",
      { shouldStore, onIntrest() {} },
      '"onIntrest" is no hook of a placement',
      'Did you mean "onInterest"?',
    ],
    ["placement", { shouldstore() {} }, '"shouldstore"', 'Did you mean "shouldStore"?'],
    ["placement", { shouldStore, onData() {} }, '"onData"', "Choose from: shouldStore, onInterest"],
    [
      "scheme",
      new (class {
        onMesage() {}
      })(),
      '"onMesage"',
      'Did you mean "onMessage"?',
    ],
    ["strategy", { afterReceiveInterest() {} }, '"afterReceiveInterest"', 'Did you mean "onInterest"?'],
  ])("of a %s is an error with a suggestion", async (kind, hooks, what, remedy) => {
    const message = await outcome(kind, hooks);
    expect([message.includes(what), message.includes(remedy)], message).toEqual([true, true]);
  });

  test("so is a misspelt key of the definition", async () => {
    expect(await outcome("scheme", {}, { setup() {} })).toContain('unknown key "setup". Did you mean "setUp"?');
  });

  test("is not a method that the plug-in calls itself, or that looks like no hook", async () => {
    const hooks = {
      shouldStore() {
        return this.onData();
      },
      onData: () => true,
      report() {},
    };
    expect(await outcome("placement", hooks)).toBe("runs");
  });
});

test("what a hook is given prints as its public fields", async () => {
  const printed = [];
  const print = (...views) =>
    printed.push(...views.map((view) => inspect(view, { breakLength: Number.POSITIVE_INFINITY, compact: true })));
  const plugins = [
    definePlacement({
      name: "own",
      create: (_, router) => ({ shouldStore: (data) => print(router, JSON.parse(JSON.stringify(data)).hopsDown) > 0 }),
    }),
    defineStrategy({ name: "own", create: () => ({ onInterest: (interest) => print(interest) && interest.send() }) }),
  ];
  const isp = { demand: { rate: 1, requests: 1 }, strategy: "own", cache: { size: 1, placement: "own" } };
  await run(line(1, isp, { catalog: { objects: 1, popularity: "uniform" } }), { plugins, agents: 0 });
  expect(printed).toEqual([
    expect.stringMatching(
      /^PendingInterest \{ name: 1, object: 1, chunk: 0, sizeBytes: 1000, .* nextHops: \[ NextHop \{ face: 1, to: 'origin', cost: 0, /,
    ),
    expect.stringMatching(
      /^Router \{ name: 'A\/r1', nowNs: \d+, capacity: 1, capacityInPackets: 1, degree: 0, betweenness: 0, hasConsumers: true \}$/,
    ),
    "1",
  ]);
});
