// How whole objects relate to the packets that carry them. Each object is one packet.
import type { Named } from "../../placement/placement.js";
import type { IspView } from "../isp-view.js";

function packetsOf(_isp: IspView, _sizeBytes: number): number {
  return 1;
}

/** The room that an object takes in a store. */
export function weightOf(isp: IspView, sizeBytes: number, countsBytes: boolean): number {
  return countsBytes ? Math.max(1, sizeBytes) : packetsOf(isp, sizeBytes);
}

/** What an object's Data takes on a link. */
export function wireBitsOf(isp: IspView, sizeBytes: number): number {
  return 8 * (sizeBytes + packetsOf(isp, sizeBytes) * isp.forwarding.dataHeader);
}

/** The object that a stored packet is part of. */
export function objectOf(_isp: IspView, name: number): number {
  return name;
}

/** The size of the whole object that an Interest asks for a part of. */
export function objectBytesOf(_isp: IspView, interest: Named): number {
  return interest.sizeBytes;
}
