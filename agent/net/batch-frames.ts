// After the header, a batch's frame holds as doubles its `atNs`, `firstNs`, `pathEvents` and the size of its packets; then
// the packets as they lie in the queue; then their extras, if there are any.

import { Offence } from "../../shared/base/offence.js";
import { decode, encode } from "../../shared/net/codec.js";
import { HEADER_BYTES, newFrame } from "../../shared/net/frames.js";
import type { Batch } from "../sync/batch.js";

const AT_NS = HEADER_BYTES;
const FIRST_NS = HEADER_BYTES + 8;
const PATH_EVENTS = HEADER_BYTES + 16;
const PACKET_BYTES = HEADER_BYTES + 24;
const PACKETS = HEADER_BYTES + 32;
const NO_PACKETS = new Uint8Array(0);

export function batchFrame(to: number, { atNs, firstNs, pathEvents, packets, extras }: Batch): Buffer {
  const tail = extras.length > 0 ? encode(extras) : undefined;
  const frame = newFrame(to, PACKETS - HEADER_BYTES + packets.length + (tail?.length ?? 0));
  frame.writeDoubleLE(atNs, AT_NS);
  frame.writeDoubleLE(firstNs, FIRST_NS);
  frame.writeDoubleLE(pathEvents, PATH_EVENTS);
  frame.writeDoubleLE(packets.length, PACKET_BYTES);
  if (packets.length > 0) frame.set(packets, PACKETS);
  if (tail) frame.set(tail, PACKETS + packets.length);
  return frame;
}

/** Checks only the layout. What the batch says is for `Inbox` and `Intake` to check. */
export function readBatch(frame: Buffer): Batch {
  const tailAt = PACKETS + (frame.length < PACKETS ? 0 : frame.readDoubleLE(PACKET_BYTES));
  if (!(Number.isInteger(tailAt) && tailAt >= PACKETS && tailAt <= frame.length))
    throw new Offence("sent a batch that cannot be read");
  const extras = tailAt < frame.length ? decode(frame.subarray(tailAt)) : [];
  if (!Array.isArray(extras)) throw new Offence("sent a batch that cannot be read");
  return {
    atNs: frame.readDoubleLE(AT_NS),
    firstNs: frame.readDoubleLE(FIRST_NS),
    pathEvents: frame.readDoubleLE(PATH_EVENTS),
    packets: tailAt > PACKETS ? frame.subarray(PACKETS, tailAt) : NO_PACKETS,
    extras,
  };
}
