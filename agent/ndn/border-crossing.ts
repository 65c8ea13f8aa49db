// What an ISP notes of the packets that enter it, and what it forgets of their past.
import { ADVERTISE, BOUGHT, FOREIGN, MEASURED, type Packet } from "../engine/packet.js";
import { Beyond } from "./face.js";
import type { Face } from "./router.js";

export function interestEntersIsp({ beyond }: Face, interest: Packet): void {
  interest.flags &= beyond === Beyond.Sibling ? MEASURED | FOREIGN : MEASURED;
  if (beyond >= Beyond.Peer) interest.flags |= FOREIGN;
  interest.mark = 0;
}

export function dataEntersIsp({ beyond, meter, router: { counts } }: Face, data: Packet): void {
  data.flags &= beyond === Beyond.Sibling ? ~ADVERTISE : ~(ADVERTISE | BOUGHT);
  if (beyond >= Beyond.Provider) data.flags |= BOUGHT;
  if (!(data.flags & MEASURED)) return;
  if (beyond >= Beyond.Provider) counts.transitBytes += data.sizeBytes;
  else if (beyond === Beyond.Peer) counts.peeringBytes += data.sizeBytes;
  meter?.add(data.timeNs, data.sizeBytes);
}
