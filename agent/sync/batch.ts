import type { Cargo } from "../engine/outbox.js";

/** What one agent tells another at the start of a round. */
export interface Batch extends Cargo {
  round: number;
  /** For each agent, the first event that the sender knows it to have: its own next, and the first that it sent. */
  earliestNs: number[];
}
