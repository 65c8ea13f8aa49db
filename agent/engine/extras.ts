import type { Message } from "../contracts/scheme.js";

/**
 * The further fields of a packet, which few have. They lie beside it: in the event queue, in a PIT, and in a batch for
 * another agent. A packet without them pays one test of a flag at each of those places.
 *
 * They are plain data, and never change once they are set. To add a field, give it a line here and one in `CROSSING`.
 */
export interface Extras {
  /** A control packet's content. */
  readonly message?: Message;
  /** In an Interest that is not its request's first: the nonce of the first. */
  readonly firstNonce?: number;
  /** In an Interest that someone follows in a live run: their number for the request. */
  readonly followed?: number;
  /** What belongs to an event that never leaves its router, such as a strategy's timer. */
  readonly local?: unknown;
}

const isWord = (value: unknown): boolean => value === ((value as number) | 0);

/** What another agent may send as each field. */
const CROSSING: Record<keyof Extras, (value: unknown) => boolean> = {
  message: (value) => typeof (value as Message | undefined)?.kind === "string",
  firstNonce: isWord,
  followed: isWord,
  local: () => false,
};

export function areSoundExtras(given: unknown): given is Extras {
  if (typeof given !== "object" || given === null) return false;
  for (const field in given) {
    if (!Object.hasOwn(CROSSING, field) || !CROSSING[field as keyof Extras]((given as Extras)[field as keyof Extras]))
      return false;
  }
  return true;
}
