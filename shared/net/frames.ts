// A frame is the link's acknowledgement, a word that says what follows, and a control message or a batch.
import { Offence } from "../base/offence.js";
import { encode } from "./codec.js";

export const ACKNOWLEDGEMENT_BYTES = 4;
export const HEADER_BYTES = 8;
/** In the place of a batch's agent. */
export const CONTROL = -1;

/** The caller fills in what follows the header. */
export function newFrame(agent: number, payloadBytes: number): Buffer {
  const frame = Buffer.allocUnsafe(HEADER_BYTES + payloadBytes);
  setAgent(frame, agent);
  return frame;
}

export function controlFrame(message: unknown): Buffer {
  const payload = encode(message);
  const frame = newFrame(CONTROL, payload.length);
  frame.set(payload, HEADER_BYTES);
  return frame;
}

/** Whom a batch is for on its way to the coordinator, and whom it is from on its way back. */
export function agentOf(frame: Buffer): number {
  if (frame.length < HEADER_BYTES) throw new Offence("sent a message that cannot be read");
  return frame.readInt32LE(ACKNOWLEDGEMENT_BYTES);
}

export function setAgent(frame: Buffer, agent: number): void {
  frame.writeInt32LE(agent, ACKNOWLEDGEMENT_BYTES);
}
