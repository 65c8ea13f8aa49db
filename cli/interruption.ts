import { parentPort } from "node:worker_threads";
import { RunError } from "../shared/base/errors.js";

/** What a command asks of `main.ts`, which hears the signals. */
export interface Interruption {
  /** Tells the user what is kept. It is printed too if the command does not stop in time. */
  lastWords: string;
  /** Whether it gets as long as it needs, until a second signal. */
  isPatient?: boolean;
}

/** Does work that Ctrl-C, or a request to terminate, stops in good order if it can do so within a second. */
export async function interruptible<T>(
  interruption: Interruption,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort(new RunError(interruption.lastWords));
  parentPort!.on("message", interrupt).postMessage(interruption);
  try {
    return await work(controller.signal);
  } finally {
    parentPort!.off("message", interrupt).postMessage(undefined);
  }
}

/** The last words of a command that does many runs. */
export function aboutKeptRuns(out: string | undefined): string {
  return out === undefined
    ? "Interrupted."
    : `Interrupted. The finished runs are kept in ${out}. Repeat the command to do the rest.`;
}
