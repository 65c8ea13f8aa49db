import distance from "damerau-levenshtein";

/** The way from a scenario's root to one of its values. */
export type KeyPath = readonly (string | number)[];

/** The user's input is wrong. The message says where, what, and what to do; the command line exits with 2. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** A run could not finish although its input was right, for example because an agent died. */
export class RunError extends Error {
  override readonly name: string = "RunError";
}

/** The work is done, and `output` has its results, but they could not be written. */
export class UnwrittenResults<Output = unknown> extends RunError {
  constructor(
    readonly output: Output,
    cause: unknown,
  ) {
    super(cause instanceof RunError ? cause.message : `Could not write the results: ${messageOf(cause)}`, { cause });
  }
}

/** A wrong value in a scenario. The scenario's loader adds the file and line. */
export class KeyError extends InputError {
  constructor(
    readonly path: KeyPath,
    readonly problem: string,
  ) {
    super(path.length > 0 ? `${formatPath(path)}: ${problem}` : problem);
  }
}

/** Runs `work` on the part of a scenario at `path`, so that its `KeyError`s need only name keys below it. */
export function within<T>(path: KeyPath, work: () => T): T {
  const rethrow = (error: unknown): never => {
    throw error instanceof KeyError ? new KeyError([...path, ...error.path], error.problem) : error;
  };
  try {
    const result = work();
    return result instanceof Promise ? (result.catch(rethrow) as T) : result;
  } catch (error) {
    return rethrow(error);
  }
}

/** `isps.A.transit[0].at` */
export function formatPath(path: KeyPath): string {
  return path.map((key, i) => (typeof key === "number" ? `[${key}]` : i === 0 ? key : `.${key}`)).join("");
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const MOST_CHOICES_LISTED = 24;
const LONGEST_WORD_COMPARED = 100;

/** The choice of which the word is probably a misspelling. */
export function nearestTo(word: string, choices: readonly string[]): string | undefined {
  const typed = word.slice(0, LONGEST_WORD_COMPARED).toLowerCase();
  let nearest: string | undefined;
  let leastSteps = Math.max(1, Math.floor(typed.length / 3)) + 1;
  for (const choice of choices) {
    if (Math.abs(choice.length - typed.length) >= leastSteps) continue;
    const { steps } = distance(typed, choice.toLowerCase());
    if (steps < leastSteps) [nearest, leastSteps] = [choice, steps];
  }
  return nearest;
}

/** The remedy for a word that is not among `choices`: the one that was probably meant, or else what there is. */
export function suggest(word: string, choices: readonly string[]): string {
  if (choices.length === 0) return "There are none to choose from.";
  const nearest = nearestTo(word, choices);
  if (nearest !== undefined) return `Did you mean "${nearest}"?`;
  if (choices.length <= MOST_CHOICES_LISTED) return `Choose from: ${choices.join(", ")}.`;
  return `Choose from: ${choices.slice(0, 5).join(", ")} and ${choices.length - 5} more.`;
}

export function unknownIsp(isp: string, names: readonly string[]): InputError {
  return new InputError(`--isp: the scenario has no ISP "${isp}". ${suggest(isp, names)}`);
}
