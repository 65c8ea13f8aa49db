// The program of a sweep's worker: `node sweep-worker.js PARENT_PID`, with a channel to that parent.

import { resolve } from "node:path";
import { Worker } from "node:worker_threads";
import { ScenarioText } from "../../coordinator/input/scenario/document.js";
import { networkMap } from "../../coordinator/results/map/network-map.js";
import { hashScenario } from "../../coordinator/study/sweep/keys.js";
import { packRun } from "../../coordinator/study/sweep/store.js";
import type { FromWorker, Outcome, ToWorker } from "../../coordinator/study/sweep/tasks.js";
import { closeWorld } from "../../coordinator/world/world.js";
import { InputError } from "../../shared/base/errors.js";
import { describeFault } from "../../shared/base/faults.js";
import { leaveSignalsToParent } from "../../shared/process/child-process.js";
import { declareOwnProcess } from "../../shared/process/ownership.js";
import { prepare, type ScenarioSource } from "../running/prepare.js";
import { simulate } from "../running/simulate.js";

const PROGRESS_PERIOD_MS = 200;

declareOwnProcess();
leaveSignalsToParent();
process.on("disconnect", () => process.exit(1));
// A busy thread never hears the channel close, so another one watches for the parent's death.
const WATCHDOG = `setInterval(() => {
  if (process.ppid !== require("node:worker_threads").workerData) process.kill(process.pid, "SIGKILL");
}, 500);`;
new Worker(WATCHDOG, { eval: true, workerData: Number(process.argv[2]) }).unref();

function tell(message: FromWorker): void {
  process.send!(message, undefined, undefined, () => {});
}

async function perform({ scenario, plugins, set, seed, key }: ToWorker): Promise<Outcome> {
  const source = "value" in scenario ? scenario.value : new ScenarioText(scenario.file, scenario.text);

  const prepared = await prepare(source as ScenarioSource, { agents: 0, plugins, set, seed });
  const { document, world, inputs, warnings } = prepared;
  try {
    if (key === undefined) {
      // The scenario counts by its values. Its file changes whenever the sweep is extended.
      if (document.file) inputs.delete(resolve(document.file));
      return { type: "checked", scenarioHash: hashScenario(document.value), inputs: [...inputs], cost: prepared.cost };
    }
    let toldAt = performance.now();
    const { results } = await simulate(prepared, {
      onProgress({ fraction }) {
        if (performance.now() - toldAt < PROGRESS_PERIOD_MS) return;
        toldAt = performance.now();
        tell({ type: "progress", fraction });
      },
    });
    const map = networkMap(world, results);
    return { type: "finished", packed: packRun({ key, results, map, warnings: [...warnings] }) };
  } finally {
    closeWorld(world);
  }
}

process.on("message", (task: ToWorker) => {
  perform(task).then(tell, (error) =>
    tell({ type: "failed", isInputWrong: error instanceof InputError, message: describeFault(error) }),
  );
});
