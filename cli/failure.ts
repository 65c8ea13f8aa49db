import { CommanderError } from "commander";
import { InputError, RunError } from "../shared/errors.js";

const WRONG_INPUT = 2;

/** Tells the user what went wrong. Only a fault of the program itself gets a stack trace. */
export function exitCodeFor(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_INPUT;
  console.error(error instanceof InputError || error instanceof RunError ? error.message : error);
  return error instanceof InputError ? WRONG_INPUT : 1;
}

/** Does work that Ctrl-C, or a request to terminate, stops in good order. A second signal ends the process. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort(new RunError("Interrupted. Earlier results are as they were."));
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"];
  for (const signal of signals) process.once(signal, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    for (const signal of signals) process.off(signal, interrupt);
  }
}
