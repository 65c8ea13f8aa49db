import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../../dist/index.js";

// The counts of the *-isp* cases are the Icarus simulator's, on the same requests. The others are worked by hand.
const CASES = join(import.meta.dirname, "../cases");

function matcher(expected) {
  if (typeof expected === "number") return Number.isInteger(expected) ? expected : expect.closeTo(expected, 6);
  return Object.fromEntries(Object.entries(expected).map(([key, value]) => [key, matcher(value)]));
}

describe.each(readdirSync(CASES))("%s", (name) => {
  const expected = matcher(JSON.parse(readFileSync(join(CASES, name, "expected.json"), "utf8")));

  test.each([0, 1, 2, 3, undefined])("gives its expected counts with agents: %s", async (agents) => {
    const { results, run: info } = await run(join(CASES, name, "scenario.yaml"), { agents });
    expect(results).toMatchObject(expected);
    const pids = new Set(info.agents.map(({ pid }) => pid));
    expect(pids.size).toBe(agents === undefined ? Object.keys(results.isps).length : Math.max(1, agents));
    expect(pids.has(process.pid)).toBe(agents === 0);
  });
});
