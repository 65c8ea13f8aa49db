import { join } from "node:path";
import { run } from "../../dist/index.js";
import { scratchFile } from "../support/scratch.js";

export const sample = (name, file = "") => join(import.meta.dirname, name, file);

/** An embedded run's results, its totals, and its notes as one text. */
export async function outcome(scenario, options = {}) {
  const { results, warnings } = await run(scenario, { agents: 0, ...options });
  return { results, totals: results.totals, notes: warnings.join("\n") };
}

/** A scheme whose routers each greet the others every `period` ns, for ever. */
export const HELLO = scratchFile(
  "hello.ts",
  `import { defineScheme, z } from "cachefed";
class Hello {
  constructor(router, period) { this.router = router; this.period = period; }
  start() { this.router.setTimer(this.period, 0); }
  onTimer() { this.router.broadcast({ kind: "hello", sizeBytes: 100, body: 0 }); this.start(); }
}
export const hello = defineScheme({
  name: "hello",
  parameters: z.object({ period: z.number().default(7e6) }),
  stateClasses: [Hello],
  create: ({ period }, router) => new Hello(router, period),
});`,
);
