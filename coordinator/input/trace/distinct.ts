import { isUncacheable } from "../../../shared/plan/names.js";
import { TRACE_OBJECT, TRACE_SIZE_BYTES, TRACE_STRIDE } from "../../../shared/plan/trace-block.js";
import type { SpooledTrace } from "./spooled-trace.js";

/** Tells new hashes from known ones. A `Set` would take several times the memory, and ends at 2^24 entries. */
export class DistinctHashes {
  size = 0;
  /** Each hash plus one, so that 0 is a free slot. */
  private slots = new Float64Array(1024);

  /** Says whether it is new. */
  add(hash: number): boolean {
    if (!this.put(hash + 1)) return false;
    if (++this.size > 0.75 * this.slots.length) {
      const old = this.slots;
      this.slots = new Float64Array(2 * old.length);
      for (const value of old) if (value !== 0) this.put(value);
    }
    return true;
  }

  private put(value: number): boolean {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = value & mask;
    while (slots[slot] !== 0 && slots[slot] !== value) slot = (slot + 1) & mask;
    if (slots[slot] === value) return false;
    slots[slot] = value;
    return true;
  }
}

/** What a cache would hold that had all of a trace. Each object has the size of its first request. */
export interface WorkingSet {
  objects: number;
  /** Those with a size of their own, and their bytes. */
  sizedObjects: number;
  bytes: number;
}

const known = new WeakMap<SpooledTrace, WorkingSet>();

export function workingSetOf(trace: SpooledTrace): WorkingSet {
  if (known.has(trace)) return known.get(trace)!;
  const seen = new DistinctHashes();
  let [sizedObjects, bytes] = [0, 0];
  for (let index = 0; index < trace.blocks; index++) {
    const block = trace.readBlock(index);
    for (let at = 0; at < block.length; at += TRACE_STRIDE) {
      const [object, sizeBytes] = [block[at + TRACE_OBJECT]!, block[at + TRACE_SIZE_BYTES]!];
      if (isUncacheable(object) || !seen.add(object) || sizeBytes < 0) continue;
      sizedObjects++;
      bytes += sizeBytes;
    }
  }
  known.set(trace, { objects: seen.size, sizedObjects, bytes });
  return known.get(trace)!;
}
