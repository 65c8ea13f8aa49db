import { hashText } from "../../shared/maths/random.js";

/**
 * The first of up to 2^32 consecutive ids for objects that appear during a run. They lie between 2^52 and 2^53, clear
 * of the catalogue and of traces, and follow from the names alone, so all ISPs agree on them.
 */
export function firstNewObject(...names: (string | number)[]): number {
  return 2 ** 52 + (hashText(JSON.stringify(names)) % (2 ** 52 - 2 ** 32));
}
