// After the header, a batch's frame holds as doubles its round, the size of its packets and `earliestNs`; then the
// packets as they lie in the queue; then the control packets' messages, if there are any.

import { Offence } from "../../shared/base/offence.js";
import { decode, encode } from "../../shared/net/codec.js";
import { HEADER_BYTES, newFrame } from "../../shared/net/frames.js";
import type { Batch } from "../sync/batch.js";

const PACKET_BYTES_AT = HEADER_BYTES + 8;
const TIMES_AT = HEADER_BYTES + 16;
const NO_PACKETS = new Uint8Array(0);

export function batchFrame(to: number, { round, earliestNs, packets, messages }: Batch): Buffer {
  const tail = messages.length > 0 ? encode(messages) : undefined;
  const packetsAt = TIMES_AT + 8 * earliestNs.length;
  const frame = newFrame(to, packetsAt - HEADER_BYTES + packets.length + (tail?.length ?? 0));
  frame.writeDoubleLE(round, HEADER_BYTES);
  frame.writeDoubleLE(packets.length, PACKET_BYTES_AT);
  for (let agent = 0; agent < earliestNs.length; agent++) frame.writeDoubleLE(earliestNs[agent]!, TIMES_AT + 8 * agent);
  if (packets.length > 0) frame.set(packets, packetsAt);
  if (tail) frame.set(tail, packetsAt + packets.length);
  return frame;
}

/** Checks only the layout. What the batch says is for `Inbox` and `Intake` to check. */
export function readBatch(frame: Buffer, agents: number): Batch {
  const packetsAt = TIMES_AT + 8 * agents;
  const tailAt = packetsAt + (frame.length < packetsAt ? 0 : frame.readDoubleLE(PACKET_BYTES_AT));
  if (!(Number.isInteger(tailAt) && tailAt >= packetsAt && tailAt <= frame.length))
    throw new Offence("sent a batch that cannot be read");
  const messages = tailAt < frame.length ? decode(frame.subarray(tailAt)) : [];
  if (!Array.isArray(messages)) throw new Offence("sent a batch that cannot be read");
  const earliestNs: number[] = [];
  for (let at = TIMES_AT; at < packetsAt; at += 8) earliestNs.push(frame.readDoubleLE(at));
  const packets = tailAt > packetsAt ? frame.subarray(packetsAt, tailAt) : NO_PACKETS;
  return { round: frame.readDoubleLE(HEADER_BYTES), earliestNs, packets, messages };
}
