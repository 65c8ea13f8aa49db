// npm run bench -- [NAME...] [--peer COMMAND] [--repeats N]. See docs/performance.md.
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { measure, measurePeer, median, sideBySide } from "./measure.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { peer: { type: "string" }, repeats: { type: "string", default: "3" } },
});
const repeats = Number(values.repeats);
const file = (name) => join(import.meta.dirname, `${name}.yaml`);
const on =
  (agents, name, ...flags) =>
  () =>
    measure(file(name), "--agents", String(agents), ...flags);
const seconds = (runs) => median(runs, (run) => run.simulateSeconds);
const megabytes = (runs) => median(runs, (run) => run.rssBytes) / 1e6;
const show = (what, value, unit = "") =>
  console.log(`  ${what.padEnd(44)} ${value.toLocaleString("en", { maximumSignificantDigits: 3 })} ${unit}`);

function requireSameResults(...groups) {
  if (new Set(groups.flat().map((run) => run.hash)).size > 1) throw new Error("The results differ between runs.");
}

const BENCHMARKS = {
  exodus() {
    const peer = values.peer && { peer: () => measurePeer(values.peer) };
    const runs = sideBySide(repeats, { embedded: on(0, "exodus"), two: on(2, "exodus"), ...peer });
    requireSameResults(runs.embedded, runs.two);
    const rate = runs.embedded[0].requests / seconds(runs.embedded);
    show("embedded", rate, "requests/s");
    show("an event", (1e9 * seconds(runs.embedded)) / runs.embedded[0].events, "ns");
    show("2 agents against embedded, same bytes", seconds(runs.embedded) / seconds(runs.two), "times as fast");
    if (!peer) return console.log("  No peer was given: see --peer in docs/performance.md.");
    show("the peer", median(runs.peer), "requests/s");
    show("embedded against the peer", rate / median(runs.peer), "times as fast");
  },

  dense() {
    const { embedded, two } = sideBySide(repeats, { embedded: on(0, "dense"), two: on(2, "dense") });
    requireSameResults(embedded, two);
    show("embedded", embedded[0].requests / seconds(embedded), "requests/s");
    show("an event", (1e9 * seconds(embedded)) / embedded[0].events, "ns");
    show("2 agents against embedded, same bytes", seconds(embedded) / seconds(two), "times as fast");
  },

  deep() {
    const { full, empty } = sideBySide(repeats, {
      full: on(0, "deep"),
      empty: on(0, "deep", "--set", "isps.line.cache.size=1"),
    });
    show("resident memory for each entry", (1e6 * (megabytes(full) - megabytes(empty))) / full[0].entries, "bytes");
    show("the same, counting the whole process", (1e6 * megabytes(full)) / full[0].entries, "bytes");
  },

  wide() {
    const { embedded, four } = sideBySide(repeats, { embedded: on(0, "wide"), four: on(4, "wide") });
    requireSameResults(embedded, four);
    show(
      "set-up and merging, embedded",
      median(embedded, (run) => run.wallSeconds - run.simulateSeconds),
      "s",
    );
    show("simulation, embedded", seconds(embedded), "s");
    show("memory, embedded", megabytes(embedded), "MB");
    show("the largest of 4 agents against that", megabytes(four) / megabytes(embedded), "times");
  },
};

console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.versions.node}, medians of ${repeats}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(BENCHMARKS)) {
  if (!Object.hasOwn(BENCHMARKS, name)) throw new Error(`Choose from: ${Object.keys(BENCHMARKS).join(", ")}.`);
  console.log(name);
  try {
    BENCHMARKS[name]();
  } catch (error) {
    // Exit code 2 is a missing dataset, whose message says how to get it.
    if (error.status !== 2) throw error;
    console.log(`  Skipped: ${String(error.stderr).trim()}`);
  }
}
