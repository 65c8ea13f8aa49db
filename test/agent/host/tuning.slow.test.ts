import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { LIMITS } from "../../../agent/host/tuning.js";
import { run } from "../../../dist/index.js";
import { cli } from "../../support/cli.js";
import { scratchFile } from "../../support/scratch.js";
import { line } from "../../support/simulate.js";

const { A } = line(4, { cache: { size: 5 }, demand: { at: "r1", rate: 50, requests: 300_000 } }).isps;
const scenario = { catalog: { objects: 1000, popularity: { type: "zipf", alpha: 0.8 } }, isps: { A, B: A } };

/** A policy that stores all Data, and says if V8's flags ever differ from what they were when it was loaded. */
const SPY = `import { cachedDataVersionTag } from "node:v8";
  import { definePlacement } from "cachefed";
  const before = cachedDataVersionTag();
  let calls = 0;
  const shouldStore = () => {
    if (++calls % 1000 === 0 && cachedDataVersionTag() !== before) globalThis.sawTuning ??= console.error("tuned") ?? true;
    return true;
  };
  export const spy = definePlacement({ name: "spy", create: () => ({ shouldStore }) });`;

test("a long run is tuned in Cachefed's own process and never in a library user's, with the same results", async () => {
  const plugin = scratchFile("spy.js", SPY);
  const spied = { ...scenario, defaults: { cache: { placement: "spy" } } };
  const file = scratchFile("long.json", JSON.stringify(spied));
  const [own, imported] = await Promise.all([
    cli("run", file, "--agents", "0", "--json", "--plugin", plugin),
    run(spied, { agents: 0, plugins: [plugin] }),
  ]);
  // The step is compiled whole from 1.5 million events on.
  expect(imported.run.events).toBeGreaterThan(3_500_000);
  expect([own.stderr.includes("tuned"), globalThis.sawTuning]).toEqual([true, undefined]);
  expect(JSON.parse(own.stdout)).toEqual(imported.results);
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
