// How whole objects relate to the packets that carry them.
import { FIRST_TRACE_OBJECT } from "../../../../shared/plan/trace-block.js";
import type { IspView } from "../../../contracts/isp-view.js";
import type { Named } from "../../../contracts/placement.js";
import type { SchemeRouter } from "../../../contracts/scheme.js";

function packetsOf({ catalog }: IspView, sizeBytes: number): number {
  return catalog.chunk === undefined ? 1 : Math.max(1, Math.ceil(sizeBytes / catalog.chunk));
}

/** The room that an object takes in a store. */
export function weightOf(isp: IspView, sizeBytes: number, countsBytes: boolean): number {
  return countsBytes ? Math.max(1, sizeBytes) : packetsOf(isp, sizeBytes);
}

/** What an object's Data takes on a link. */
export function wireBitsOf(isp: IspView, sizeBytes: number): number {
  return 8 * (sizeBytes + packetsOf(isp, sizeBytes) * isp.forwarding.dataHeader);
}

/** The least size of the object that this packet is a part of. Its last chunk gives the true one. */
export function leastBytesOf({ catalog }: IspView, { chunk, sizeBytes }: Named): number {
  return chunk * (catalog.chunk ?? 0) + sizeBytes;
}

/**
 * A router's stored packets, each with its object. A store knows only names: outside the catalogue, a run of
 * consecutive ones is taken to start at its object's first chunk.
 */
export function storedPackets(router: SchemeRouter): Named[] {
  const { stride } = router.isp;
  const packets: Named[] = [];
  for (const { name, sizeBytes } of (router.store?.entries() ?? []).sort((a, b) => a.name - b.name)) {
    const last = packets.at(-1);
    let object = name - (name % stride);
    if (stride > 1 && name >= FIRST_TRACE_OBJECT) object = last?.name === name - 1 ? last.object : name;
    packets.push({ name, object, chunk: name - object, sizeBytes });
  }
  return packets;
}
