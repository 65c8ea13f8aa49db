// Runs a scenario with the built program, and prints how often each of its functions was called for each event.
// `node --log-code` meanwhile notes the size of each one's bytecode.
import { readFileSync } from "node:fs";
import { Session } from "node:inspector/promises";

const session = new Session();
session.connect();
await session.post("Profiler.enable");
// Counting whole functions, unlike blocks, leaves their bytecode as it is.
await session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: false });
const { run } = await import("../../../dist/index.js");
const { events } = (await run(JSON.parse(process.argv[2]), { agents: 0 })).run;
const { result } = await session.post("Profiler.takePreciseCoverage");

const calls = result
  .filter(({ url }) => url.includes("/dist/"))
  .flatMap(({ url, functions }) => {
    const text = readFileSync(new URL(url), "utf8");
    return functions
      .filter(({ ranges }) => ranges[0].count > events / 20)
      .map(({ functionName, ranges: [{ startOffset, count }] }) => ({
        name: functionName,
        place: `${url}:${text.slice(0, startOffset).split("\n").length}`,
        perEvent: count / events,
      }));
  });
console.log(JSON.stringify(calls));
