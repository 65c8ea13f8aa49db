// npm run bench -- [NAME...] [--peer COMMAND] [--against CHECKOUT] [--repeats N]. See docs/evidence/performance.md.
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { LONG, QUICK } from "./benchmarks.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { peer: { type: "string" }, against: { type: "string" }, repeats: { type: "string", default: "3" } },
});
const benchmarks = { ...QUICK, ...LONG };
const unknown = positionals.find((name) => !Object.hasOwn(benchmarks, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: ${Object.keys(benchmarks).join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.versions.node}, medians of ${values.repeats}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(QUICK)) {
  console.log(name);
  try {
    await benchmarks[name]({ repeats: Number(values.repeats), peer: values.peer, against: values.against });
  } catch (error) {
    // Wrong input here means a missing dataset, whose message says how to get it.
    if (error.status !== 2 && error.name !== "InputError") throw error;
    console.log(`  Skipped: ${String(error.stderr ?? error.message).trim()}`);
  }
}
