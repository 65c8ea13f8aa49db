import type { Generator } from "../fill.js";
import { commands, flags } from "./command-line.js";
import { fields, hooks, members } from "./contracts.js";
import { parameters, policies } from "./policies.js";
import { keys, types } from "./scenario-keys.js";

/** What a marker in the manual may name. */
export const GENERATORS: Record<string, Generator> = {
  commands,
  flags,
  keys,
  types,
  policies,
  parameters,
  hooks,
  fields,
  members,
};
