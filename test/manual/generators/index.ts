import type { Generator } from "../fill.js";
import { keys, types } from "./scenario-keys.js";

/** What a marker in the manual may name. */
export const GENERATORS: Record<string, Generator> = {
  keys,
  types,
};
