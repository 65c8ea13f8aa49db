import { CommanderError } from "commander";
import { InputError, RunError, UnwrittenResults } from "../shared/base/errors.js";

const WRONG_INPUT = 2;

/** Tells the user what went wrong. Only a fault of the program itself gets a stack trace. */
export function exitCodeFor(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_INPUT;
  console.error(error instanceof InputError || error instanceof RunError ? error.message : error);
  return error instanceof InputError ? WRONG_INPUT : 1;
}

/** Prints what the work gives, even if it then fails: results that could not be written, or a sweep that lacks runs. */
export async function printAnyway<Output>(
  work: Promise<Output>,
  print: (output: Output, isWritten: boolean) => unknown,
): Promise<void> {
  const output = await work.catch(async (error) => {
    if (error instanceof RunError && "output" in error)
      await print(error.output as Output, !(error instanceof UnwrittenResults));
    throw error;
  });
  await print(output, true);
}
