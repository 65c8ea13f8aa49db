import { z } from "zod";
import type { Message } from "../../../contracts/scheme.js";
import { form } from "../common/message-form.js";
import { balance } from "../common/partners.js";

// The paper's advertisement of one name takes 170 bytes, of which the name takes 128.
const HEADER_BYTES = 42;
const NAME_BYTES = 128;
/** An edge router knows the names in a census already, so a digest and a count will do. */
const COUNT_BYTES = 12;

export interface Advertisement {
  readonly place: number;
  readonly added: readonly number[];
  readonly withdrawn: readonly number[];
  /** What to acknowledge it by, or 0 if nobody waits for that. */
  readonly serial: number;
}

export interface Acknowledgement {
  readonly serial: number;
  /** In one that is merged on its way, the router that withdrew. */
  readonly to?: number;
}

/** The Interests that have entered the ISP at one router since its last census. Users know it as a `report`. */
export interface Census {
  readonly fromConsumers: number;
  readonly fromIsps: number;
  readonly names: readonly number[];
  readonly counts: readonly number[];
}

/** What an ISP's routers tell each other. */
export type InnerMessage =
  | { kind: "advertisement"; body: Advertisement }
  | { kind: "acknowledgement"; body: Acknowledgement }
  | { kind: "subscription"; body: { wantsCensuses: boolean } }
  | { kind: "report"; body: Census };

const whole = z.int().min(0);
const names = z.array(whole);
const share = z.number().min(0);
const greeting = z.object({ session: whole });
const wish = { balance: balance.optional() };
const reply = greeting.extend({ yourSession: whole });
/** `lentShare` is the share of the receiver's requests that the sender reckons its loans answer. */
const dealing = reply.extend({ lentShare: share });

const borderMessage = z.discriminatedUnion("kind", [
  form("proposal", greeting.extend(wish)),
  form("acceptance", reply.extend(wish)),
  form("goodbye", greeting),
  form("status", dealing.extend({ requests: whole })),
  form("offer", dealing.extend({ names, share })),
  form("counterOffer", dealing.extend({ names })),
  form("refusal", dealing),
  form("withdrawal", dealing.extend({ names, serial: whole })),
  form("confirmation", dealing.extend({ serial: whole })),
]);

/** What partners tell each other. None of it names a router. */
export type BorderMessage = z.output<typeof borderMessage>;
/** The messages of an agreement that is in force. */
export type Dealing = Exclude<BorderMessage, { kind: "proposal" | "acceptance" | "goodbye" }>;

/** The peer may run another scheme, or another operator's code: what is not understood gives nothing. */
export function readBorderMessage(message: unknown): BorderMessage | undefined {
  return borderMessage.safeParse(message).data;
}

export function sized(message: InnerMessage | BorderMessage): Message {
  return { kind: message.kind, sizeBytes: HEADER_BYTES + payloadBytes(message), body: message.body };
}

function payloadBytes({ kind, body }: InnerMessage | BorderMessage): number {
  if (kind === "advertisement") return NAME_BYTES * (body.added.length + body.withdrawn.length);
  if (kind === "report") return COUNT_BYTES * body.names.length;
  return "names" in body ? NAME_BYTES * body.names.length : 0;
}
