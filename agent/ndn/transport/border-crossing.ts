// What an ISP notes of the packets that enter it, and what it forgets of their past.

import { BORROWED, BOUGHT, FOR_SCHEME, FOREIGN, HAS_EXTRAS, MEASURED, OF_REQUEST } from "../../engine/flags.js";
import { leadsToPeer } from "../../engine/hints.js";
import type { Packet } from "../../engine/packet.js";
import { Beyond } from "../routers/face.js";
import type { Face } from "../routers/router.js";

export function interestEntersIsp({ beyond }: Face, interest: Packet): void {
  interest.flags &= OF_REQUEST | HAS_EXTRAS | (beyond === Beyond.Sibling ? FOREIGN : 0);
  if (beyond >= Beyond.Peer) interest.flags |= FOREIGN;
  interest.mark = 0;
}

export function dataEntersIsp({ beyond, border, router: { counts } }: Face, data: Packet): void {
  const { meter, lookupBytes } = border!;
  data.flags &= beyond === Beyond.Sibling ? ~(FOR_SCHEME | BORROWED) : ~(FOR_SCHEME | BORROWED | BOUGHT);
  if (beyond >= Beyond.Provider) data.flags |= BOUGHT;
  else if (lookupBytes !== undefined && leadsToPeer(data.hint)) {
    data.flags |= BORROWED;
    lookupBytes.borrowed += data.sizeBytes;
  }
  if (!(data.flags & MEASURED)) return;
  if (beyond >= Beyond.Provider) counts.transitBytes += data.sizeBytes;
  else if (beyond === Beyond.Peer) counts.peeringBytes += data.sizeBytes;
  meter?.add(data.timeNs, data.sizeBytes);
}

/** To a peer or a provider. */
export function dataLeavesIsp({ border, router }: Face, data: Packet): void {
  const { lookupBytes } = border!;
  if (data.flags & BOUGHT) router.counts.freeRiddenBytes += data.sizeBytes;
  if (lookupBytes !== undefined && leadsToPeer(data.hint)) lookupBytes.lent += data.sizeBytes;
}
