import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../../support/scratch.js";

/** V8's max-inlined-bytecode-size. `agent/host/tuning.ts` says why it cannot be raised. */
const MOST_INLINED_BYTES = 460;

/** The functions that are called for one event in twenty or more, with the size of their bytecode. */
function hotFunctions(scenario) {
  const log = join(scratch(), "code.log");
  const flags = ["--log-code", "--no-logfile-per-isolate", `--logfile=${log}`];
  const probe = join(import.meta.dirname, "bytecode-probe.mjs");
  const calls = JSON.parse(execFileSync(process.execPath, [...flags, probe, JSON.stringify(scenario)]));
  const interpreted = readFileSync(log, "utf8").matchAll(/^code-creation,.*,(\d+),[^,]* (file:\S+:\d+):\d+,\w+,~$/gm);
  const sizes = new Map();
  for (const [, size, place] of interpreted) sizes.set(place, Math.max(Number(size), sizes.get(place) ?? 0));
  return calls.map((each) => ({ ...each, bytes: sizes.get(each.place) }));
}

const isp = (cache) => ({
  topology: { type: "tree", branching: 2, routers: 7, delay: "2ms" },
  cache: { size: 100, ...cache },
  demand: { rate: 2000, requests: 30_000 },
});
const twoIsps = (cache) => ({
  catalog: { objects: 10_000, popularity: { type: "zipf", alpha: 0.8 } },
  isps: { A: isp(cache), B: { ...isp(cache), transit: [{ at: "r1", delay: "20ms" }] } },
  links: [{ customer: "A/r1", provider: "B/r2", delay: "5ms" }],
});

test.each([[{}], [{ placement: "lcd", replacement: "fifo" }]])(
  "V8 can inline every function on a packet's way, with the caches %j",
  (cache) => {
    const hot = hotFunctions(twoIsps(cache));
    expect(hot.find(({ name }) => name === "incomingInterest").bytes).toBeGreaterThan(50);
    expect(hot.filter(({ bytes }) => !(bytes <= MOST_INLINED_BYTES))).toEqual([]);
  },
);
