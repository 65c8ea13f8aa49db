import { mix32 } from "../../../shared/maths/random.js";
import type { IspView } from "../../contracts/isp-view.js";
import { NameCounts } from "../../tables/name-counts.js";
import { hashName } from "../../tables/name-hash.js";

/** So many names fit into a table of 128 MB. */
const MOST_NAMES = 6e6;

/** The future of one router's requests, which are known by their places in its part of the trace. */
export interface NextUses {
  /** For each request, the place of the next for its name, or 0 if none follows. */
  next: Uint32Array;
  /** How many of them fall into the warm-up. */
  warmup: number;
}

/**
 * By router. The names are needed only meanwhile, and there may be as many as requests. So a long trace is read several
 * times, each time for a share of the names.
 */
export async function findNextUses(
  isp: IspView,
  routers: readonly number[],
  mostNames = MOST_NAMES,
): Promise<Map<number, NextUses>> {
  const requests = new Float64Array(isp.routers.length);
  const warmups = new Float64Array(isp.routers.length);
  await isp.readTrace((router, _name, _sizeBytes, timeNs) => {
    requests[router]!++;
    if (timeNs < isp.warmupNs) warmups[router]!++;
  });
  const uses = new Map(routers.map((at) => [at, { next: new Uint32Array(requests[at]!), warmup: warmups[at]! }]));

  const shares = Math.ceil(routers.reduce((sum, at) => sum + requests[at]!, 0) / mostNames);
  for (let share = 0; share < shares; share++) {
    // `latest` has one more than the place of each name's latest request.
    const readers = isp.routers.map((_, at) =>
      uses.has(at) ? { next: uses.get(at)!.next, latest: new NameCounts(), seen: 0 } : undefined,
    );
    await isp.readTrace((router, name) => {
      const reader = readers[router];
      if (!reader) return;
      const place = reader.seen++;
      if ((mix32(hashName(name)) >>> 0) % shares !== share) return;
      const before = reader.latest.countOf(name);
      if (before > 0) reader.next[before - 1] = place;
      reader.latest.set(name, place + 1);
    });
  }
  return uses;
}
