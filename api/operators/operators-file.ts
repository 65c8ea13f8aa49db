import { isAbsolute, join } from "node:path";
import type { ScenarioDocument } from "../../coordinator/input/scenario/document.js";
import type { LoadContext } from "../../coordinator/input/text/context.js";
import { InputError, KeyError } from "../../shared/base/errors.js";

/** Builds an ISP from its operator's file. Paths start at that file's folder, and a wrong value is shown at its line. */
export async function buildFrom<Built>(
  document: ScenarioDocument,
  context: Omit<LoadContext, "locate">,
  build: (context: LoadContext) => Promise<Built>,
): Promise<Built> {
  try {
    return await build({ ...context, locate: (path) => (isAbsolute(path) ? path : join(document.folder, path)) });
  } catch (error) {
    throw error instanceof KeyError ? new InputError(document.describe(error.path, error.problem)) : error;
  }
}
