import { expect, test } from "vitest";
import { parse } from "yaml";
import { toJson } from "../../coordinator/results/output/json.js";
import { simulate } from "../support/simulate.js";
import { start, twoPeers } from "./harness.js";

test("a live run with groups, a closed loop, a preload and a move takes a crowd, ends, and replays to the same bytes", async () => {
  const demand = [
    { name: "open", rate: 20, objects: { from: 1, to: 100 } },
    { name: "closed", consumers: 3, think: "50ms" },
  ];
  const scenario = twoPeers({
    isps: { A: { demand, cache: { preload: "popular" }, producers: { name: "camera", at: "r2" } }, B: {} },
    events: [{ at: "1s", move: "camera", to: "B/r2" }],
  });
  scenario.defaults.demand = { rate: 50 };
  const run = await start({ ...scenario, run: { duration: "1h" } }, { agents: 2, speed: 5 });
  const host = await run.as("Host");
  await host.command({ type: "equip", isp: 0, key: "size", value: "60" });
  await host.command({ type: "crowd", isp: 0 });
  await host.reach(3);
  await host.command({ type: "finish" });
  const { results } = await run.finished;

  expect(JSON.stringify(host.feed)).toContain("moves the producer camera to B/r2");
  expect([results.isps.A.groups.closed.requests > 100, results.routers["B/r2"].produced > 0]).toEqual([true, true]);
  const { text } = await host.ask("download", "scenario");
  expect(toJson(await simulate(parse(text)))).toBe(toJson(results));
});
