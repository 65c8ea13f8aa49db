import { resolve } from "node:path";
import { describe } from "vitest";

/** The folder of other people's topologies and traces, which are not part of the project. */
export const DATA = process.env.CACHEFED_DATA ? resolve(process.env.CACHEFED_DATA) : undefined;

/** A suite that needs `DATA`. Without it the suite is skipped, and says so. */
export function withData(name, suite) {
  if (DATA) return describe(name, suite);
  process.stderr.write(`Skipping "${name}": CACHEFED_DATA is not set.\n`);
  return describe.todo(`${name} (CACHEFED_DATA is not set)`);
}
