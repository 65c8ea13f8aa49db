import { Worker } from "node:worker_threads";

export interface PulseOptions {
  url: string;
  token: string;
  session: string;
  ca: string | undefined;
  /** For how long the coordinator may be out of reach. */
  patienceSeconds: number;
  /** Whether the coordinator started this agent. Its port is then not behind anything that could refuse for it. */
  isStarted: boolean;
}

/** Starts the heartbeat, and gives what stops it. Unless that is called soon after `onGone`, the process is killed. */
export function startPulse(options: PulseOptions, onGone: (reason: string) => void): () => Promise<unknown> {
  const worker = new Worker(new URL("./pulse-thread.js", import.meta.url), { workerData: options, execArgv: [] });
  worker.on("message", onGone);
  worker.on("error", (error) => onGone(`The heartbeat has failed: ${error.message}`));
  return () => worker.terminate();
}
