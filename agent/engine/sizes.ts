// The requests of a trace each have a size of their own, and two for one object may differ.

import type { SizeMeaning } from "../../shared/scenario/trace.js";
import { HEADER_SLACK_BYTES } from "../../shared/scenario/trace.js";
import { NEEDS_ALL_BYTES, SIZE_HAS_HEADERS } from "./flags.js";

/** The flags of a trace's requests, by what its sizes measure. */
export const SIZE_FLAGS: Readonly<Record<SizeMeaning, number>> = {
  object: 0,
  body: NEEDS_ALL_BYTES,
  response: NEEDS_ALL_BYTES | SIZE_HAS_HEADERS,
};

/** Whether a copy of so many bytes is too short for a request with that size and those flags. */
export function isTooShort(heldBytes: number, wantedBytes: number, flags: number): boolean {
  return (
    (flags & NEEDS_ALL_BYTES) !== 0 && heldBytes + (flags & SIZE_HAS_HEADERS ? HEADER_SLACK_BYTES : 0) < wantedBytes
  );
}
