import { NS_PER_MS } from "../../../shared/base/units.js";
import type { OutRecord } from "../../contracts/strategy.js";

const FIRST_NS = 10 * NS_PER_MS;
const LONGEST_NS = 250 * NS_PER_MS;

/** NFD's exponential suppression of retransmissions, for a whole entry or for one of its next hops. */
export function isSuppressed(sent: Pick<OutRecord, "attempts" | "sentNs"> | undefined, nowNs: number): boolean {
  if (sent === undefined || sent.attempts === 0) return false;
  return nowNs - sent.sentNs < Math.min(LONGEST_NS, FIRST_NS * (1 << Math.min(8, sent.attempts - 1)));
}
