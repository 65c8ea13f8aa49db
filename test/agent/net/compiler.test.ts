import { cachedDataVersionTag } from "node:v8";
import { expect, test } from "vitest";
import { run } from "../../../dist/index.js";
import { line } from "../../support/simulate.js";

const { A } = line(4, { cache: { size: 5 }, demand: { at: "r1", rate: 50, requests: 300_000 } }).isps;
const scenario = { catalog: { objects: 1000, popularity: { type: "zipf", alpha: 0.8 } }, isps: { A, B: A } };

test("a run that is compiled whole gives the results of one that is not, and leaves V8's flags as they were", async () => {
  const flagsBefore = cachedDataVersionTag();
  const [whole, halves] = await Promise.all([run(scenario, { agents: 0 }), run(scenario, { agents: 2 })]);
  // The step is compiled whole from 3 million events on, and the flags are changed for the next 2 million.
  expect(whole.run.events).toBeGreaterThan(3_500_000);
  expect(Math.max(...halves.run.agents.map(({ events }) => events))).toBeLessThan(2_500_000);
  expect(whole.results).toEqual(halves.results);
  expect(cachedDataVersionTag()).toBe(flagsBefore);
});
