// A scout is an Interest that only looks for a copy nearby. It has a hint of its own for each number of links that it may
// still cross. So no ordinary Interest waits for one, and scouts cannot wait for each other in a ring.
import { Route } from "../contracts/route.js";
import { FOR_PARTNER } from "../engine/packet.js";

export const MOST_SCOUT_HOPS = 255;
/** On its first link, a scout's hint also tells the hint of the entry that its answer is for. */
const SENDERS: readonly (number | undefined)[] = [undefined, Route.ordinary, Route.direct];
const STEP = 4;

/** Above every route to a router, and below all that are a partner's. */
export const FIRST_SCOUT = FOR_PARTNER / 2 - STEP * (MOST_SCOUT_HOPS + 1);

export function isScout(hint: number): boolean {
  return hint >= FIRST_SCOUT && hint < FOR_PARTNER / 2;
}

/** For a scout that may cross `hops` links, and is sent for an entry with the hint `sender`. */
export function scoutHint(hops: number, sender: number): number {
  return FIRST_SCOUT + STEP * (hops - 1) + SENDERS.indexOf(sender);
}

/** With which a scout that came with `hint` goes on, unless it has gone far enough. */
export function onwardHint(hint: number): number | undefined {
  return hint < FIRST_SCOUT + STEP ? undefined : hint - (hint % STEP) - STEP;
}

/** The hint of the entry that Data or a Nack with this hint is for. */
export function entryHint(hint: number): number {
  return isScout(hint) ? (SENDERS[hint % STEP] ?? hint) : hint;
}
