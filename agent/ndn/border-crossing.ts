// What an ISP notes of the packets that enter it, and what it forgets of their past.

import { Route } from "../contracts/route.js";
import { ADVERTISE, BORROWED, BOUGHT, FOREIGN, MEASURED, OF_REQUEST, type Packet } from "../engine/packet.js";
import { Beyond } from "./face.js";
import type { Face } from "./router.js";

export function interestEntersIsp({ beyond }: Face, interest: Packet): void {
  interest.flags &= beyond === Beyond.Sibling ? OF_REQUEST | FOREIGN : OF_REQUEST;
  if (beyond >= Beyond.Peer) interest.flags |= FOREIGN;
  interest.mark = 0;
}

export function dataEntersIsp({ beyond, border, router: { counts } }: Face, data: Packet): void {
  const { meter, lookupBytes } = border!;
  data.flags &= beyond === Beyond.Sibling ? ~(ADVERTISE | BORROWED) : ~(ADVERTISE | BORROWED | BOUGHT);
  if (beyond >= Beyond.Provider) data.flags |= BOUGHT;
  else if (lookupBytes !== undefined && data.hint < Route.direct) {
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
  if (lookupBytes !== undefined && data.hint < Route.direct) lookupBytes.lent += data.sizeBytes;
}
