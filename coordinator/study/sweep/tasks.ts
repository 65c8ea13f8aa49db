import type { Cost } from "../../run/partition/cost.js";

/** What all tasks of one sweep share. A file's text is read once, so that editing it cannot disturb the sweep. */
export interface Setting {
  scenario: { file: string; text: string } | { value: object };
  plugins: string[];
}

/** Without a `key`, the scenario is only checked. */
export interface Task {
  set: Record<string, unknown>;
  seed: number;
  key?: string;
}

export type Outcome =
  | { type: "checked"; scenarioHash: string; inputs: string[]; cost: Cost }
  | { type: "finished"; packed: Uint8Array }
  | { type: "failed"; isInputWrong: boolean; message: string };

export type ToWorker = Setting & Task;
export type FromWorker = Outcome | { type: "progress"; fraction: number };
