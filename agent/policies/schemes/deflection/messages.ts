import type { Message } from "../../../contracts/scheme.js";
import type { Counts } from "./counters.js";
import type { Directory } from "./directory.js";

const HEADER_BYTES = 50;
const NAME_BYTES = 8;
const NUMBER_BYTES = 4;

/** What an ingress has seen between two times: its counters, and the totals of all requests, counted or not. */
export interface Census extends Counts {
  fromNs: number;
  toNs: number;
  requests: number;
  bits: number;
}

/** The size of each object that a store holds as the scheme starts. */
export type Holdings = [object: number, sizeBytes: number][];

export type DeflectionMessage =
  | (Message<Census> & { kind: "popularity-report" })
  | (Message<Holdings> & { kind: "holdings" })
  | (Message<Directory> & { kind: "placement" });

export function censusMessage(body: Census): DeflectionMessage {
  const sizeBytes = HEADER_BYTES + body.objects.length * (NAME_BYTES + 2 * NUMBER_BYTES);
  return { kind: "popularity-report", sizeBytes, body };
}

export function holdingsMessage(body: Holdings): DeflectionMessage {
  return { kind: "holdings", sizeBytes: HEADER_BYTES + body.length * (NAME_BYTES + NUMBER_BYTES), body };
}

/**
 * Only the changes travel. Broadcasts arrive in order, so every router would make the same directory of them: the body
 * is that directory, which saves each router a copy.
 */
export function placementMessage(body: Directory, changes: number): DeflectionMessage {
  return { kind: "placement", sizeBytes: HEADER_BYTES + changes * (NAME_BYTES + NUMBER_BYTES), body };
}
