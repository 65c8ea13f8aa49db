import { describe, expect, test, vi } from "vitest";
import { ReadAhead } from "../../agent/read-ahead.js";
import { toJson } from "../../coordinator/results/output/json.js";
import { run } from "../../index.js";
import { simulateWithRestores } from "../agent/checkpoint/driver.js";
import { HELLO } from "../faults/samples.js";
import { randomBoundScenario } from "../support/random-bound.js";
import { randomMatch } from "../support/random-match.js";
import { busyScenario, randomScenario } from "../support/random-scenario.js";
import { scatter, simulate, simulateOnAgents } from "../support/simulate.js";

const SCENARIOS = Number(process.env.CACHEFED_SCENARIOS ?? 60);

describe("one scenario and seed", () => {
  test("give the same bytes on any partition, however the transport delays and reorders", async () => {
    const seen = {
      crossings: 0,
      cacheHits: 0,
      aggregated: 0,
      failed: 0,
      drops: 0,
      retransmissions: 0,
      controlBytes: 0,
    };
    let retryHits = 0;
    let [replicaHits, borrowing] = [0, 0];
    const written = { '"demand":[': 0, '"think"': 0, '"preload"': 0, '"move"': 0, '"sizeOf"': 0 };
    for (let seed = 1; seed <= SCENARIOS; seed++) {
      const scenario = randomScenario(seed);
      const alone = await simulate(scenario);
      // That every request is accounted for is checked by the run itself.
      expect(alone.totals.freeRiddenBytes, `seed ${seed}`).toBe(0);
      replicaHits += alone.totals.replicaHits;
      retryHits += alone.totals.retryHits;
      borrowing += Number(alone.totals.counters.partnerLookups > 0);
      for (const key of Object.keys(written)) written[key] += Number(JSON.stringify(scenario).includes(key));
      const agents = 2 + (seed % 4);
      for (const tamper of [undefined, scatter(agents, seed)]) {
        const { results, crossings } = await simulateOnAgents(scenario, agents, { seed, tamper });
        expect(toJson(results), `seed ${seed}`).toBe(toJson(alone));
        seen.crossings += Number(crossings > 0);
      }
      for (const key of Object.keys(seen)) seen[key] += Number(alone.totals[key] > 0);
    }
    // The scenarios must really have done what they are meant to try.
    expect(Math.min(replicaHits, retryHits)).toBeGreaterThan(0);
    for (const [key, count] of Object.entries(written)) expect(count, key).toBeGreaterThan(SCENARIOS / 10);
    expect(borrowing).toBeGreaterThan(SCENARIOS / 15);
    for (const [key, count] of Object.entries(seen)) expect(count, key).toBeGreaterThan(SCENARIOS / 4);
  }, 600_000);

  test("give the same bytes when so many packets are under way that they are read ahead", async () => {
    const read = vi.spyOn(ReadAhead.prototype, "read");
    let readAhead = 0;
    for (let seed = 1; seed <= SCENARIOS / 10; seed++) {
      const scenario = busyScenario(seed);
      read.mockClear();
      const { results } = await simulateOnAgents(scenario, 2, { seed, tamper: scatter(2, seed) });
      expect(toJson(results), `seed ${seed}`).toBe(toJson(await simulate(scenario)));
      readAhead += Number(read.mock.calls.length > 0);
    }
    read.mockRestore();
    expect(readAhead).toBeGreaterThan(SCENARIOS / 30);
  }, 600_000);

  test("give the same bytes under belady, also when the run is saved and restored", async () => {
    let evicting = 0;
    for (let seed = 1; seed <= SCENARIOS / 12; seed++) {
      const scenario = randomBoundScenario(seed);
      const alone = await simulate(scenario);
      const { results } = await simulateOnAgents(scenario, 3, { seed, tamper: scatter(3, seed) });
      expect(toJson(results), `seed ${seed}`).toBe(toJson(alone));
      expect(toJson(await simulateWithRestores(scenario, [3e8], { agents: 2 })), `seed ${seed}`).toBe(toJson(alone));
      evicting += Number(alone.routers["A/leaf1"].evictions > 0);
    }
    expect(evicting).toBeGreaterThan(SCENARIOS / 20);
  }, 600_000);

  test("give the same bytes under a scheme whose timers would never end", async () => {
    const plugins = [HELLO];
    let greeting = 0;
    for (let seed = 1; seed <= SCENARIOS / 10; seed++) {
      const scenario = randomScenario(seed);
      scenario.isps.A.scheme = "hello";
      const alone = await simulate(scenario, { plugins });
      const { results } = await simulateOnAgents(scenario, 3, { seed, plugins, tamper: scatter(3, seed) });
      expect(toJson(results), `seed ${seed}`).toBe(toJson(alone));
      greeting += Number("hello" in alone.totals.control);
    }
    expect(greeting).toBeGreaterThan(SCENARIOS / 20);
  }, 600_000);

  test("give the same scores in a match, also when the run is saved and restored", async () => {
    for (let seed = 1; seed <= SCENARIOS / 15; seed++) {
      const scenario = randomMatch(seed);
      const alone = await simulate(scenario);
      const { results } = await simulateOnAgents(scenario, 3, { seed, tamper: scatter(3, seed) });
      expect(toJson(results), `seed ${seed}`).toBe(toJson(alone));
      expect(toJson(await simulateWithRestores(scenario, [4e8], { agents: 2 })), `seed ${seed}`).toBe(toJson(alone));
      expect(alone.totals.peeringBytes * alone.match.scores.Alder.failures, `seed ${seed}`).toBeGreaterThan(0);
    }
  }, 600_000);

  test.each([1001, 1002, 1003])("give the same bytes on real agent processes (seed %i)", async (seed) => {
    const scenario = randomScenario(seed);
    expect(toJson((await run(scenario)).results)).toBe(toJson(await simulate(scenario)));
  });

  test("differ from another seed", async () => {
    const options = { set: { "run.duration": "200ms", "run.warmup": 0 } };
    const [first, second] = [
      await simulate("three-isps", options),
      await simulate("three-isps", { ...options, seed: 2 }),
    ];
    expect(first.totals).not.toEqual(second.totals);
  });
});
