import { spawnSync } from "node:child_process";
import { cachedDataVersionTag } from "node:v8";
import { expect, test } from "vitest";
import { LIMITS } from "../../../agent/net/compiler.js";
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

test("V8 survives the limits changing all the time while it compiles", () => {
  const program = `
    import { setFlagsFromString } from "node:v8";
    const LIMITS = ${JSON.stringify(LIMITS)};
    // Callees of many sizes, so that some lie between the two values of any limit.
    const callee = (n) => "function f" + n + "(x) {" + "x = (x * 3 + 1) & 1023;".repeat(4 * n) + "return x; }";
    const sizes = Array.from({ length: 25 }, (_, n) => n + 1);
    const body = sizes.map(callee).join("") + "return (x) => " + sizes.map((n) => "f" + n + "(x)").join("+");
    for (let round = 0; round < 40; round++) {
      const caller = new Function(body + "// " + round)();
      for (let call = 0; call < 30000; call++) {
        caller(call & 1023);
        if (call % 50 > 0) continue;
        for (const flag in LIMITS) setFlagsFromString("--" + flag + "=" + LIMITS[flag][(call / 50) & 1]);
      }
    }`;
  expect(spawnSync(process.execPath, ["--input-type=module", "-e", program])).toMatchObject({ status: 0 });
});
