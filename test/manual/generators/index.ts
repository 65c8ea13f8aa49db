import type { Generator } from "../fill.js";
import { commands, flags } from "./command-line.js";
import { keys, types } from "./scenario-keys.js";

/** What a marker in the manual may name. */
export const GENERATORS: Record<string, Generator> = {
  commands,
  flags,
  keys,
  types,
};
