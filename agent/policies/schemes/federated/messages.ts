import { z } from "zod";
import type { Message } from "../../../contracts/scheme.js";
import { form } from "../common/message-form.js";
import { balance } from "../common/partners.js";
import { MOST_BITS, POSITION_BITS, type Toggle } from "./fingerprints.js";

// The header is as long as that of `sharing`, so that the two can be compared.
const HEADER_BYTES = 42;
/** Terms, or the figures that come with toggles. */
const FIGURES_BYTES = 24;

/** An agreement, as far as the ISP's routers must know it. */
export interface Partnership {
  readonly border: number;
  /** Higher for each later agreement on the link. */
  readonly serial: number;
  /** Of the fingerprints in each side's summary. */
  readonly ourBits: number;
  readonly theirBits: number;
  /** Several links to one partner deal the ring's positions among them. This one has those with that remainder. */
  readonly part: number;
  readonly parts: number;
  readonly needsRequests: boolean;
}

/** What an ISP's routers tell each other. Toggles may overtake the news of their partnership, so they repeat that. */
export type InnerMessage =
  | { kind: "partnership"; body: { partnership: Partnership; isOver: boolean } }
  | { kind: "update"; body: { partnership: Partnership; toggles: Toggle[]; isOverdue: boolean; requests: number } }
  | { kind: "slice"; body: { partnership: Partnership; toggles: Toggle[]; isOverdue: boolean } };

const whole = z.int().min(0);
const isToggle = (value: number): boolean => Number.isSafeInteger(value) && value >= 0;
const toggles = z.custom<Toggle[]>((value) => Array.isArray(value) && value.every(isToggle));
const terms = z.object({ balance, maxImbalance: z.number().min(0).max(1), maxLoadBps: z.number().min(0).optional() });
/** `since` tells one start of a side from its others. It is not called as under `sharing`, which so ignores these. */
const greeting = z.object({
  since: whole,
  terms,
  bits: whole.min(POSITION_BITS).max(MOST_BITS),
  part: whole,
  parts: whole.min(1),
});

const borderMessage = z.discriminatedUnion("kind", [
  form("proposal", greeting),
  form("acceptance", greeting.extend({ yourSince: whole })),
  form("end", z.object({ since: whole })),
  form(
    "summary",
    z.object({
      since: whole,
      yourSince: whole,
      toggles,
      requests: whole,
      lentBytes: z.number().min(0),
    }),
  ),
]);

export type Terms = z.output<typeof terms>;
export type Greeting = z.output<typeof greeting>;
/** What partners tell each other. None of it names a router, or any Data. */
export type BorderMessage = z.output<typeof borderMessage>;

/** The peer may run another scheme, or another operator's code: what is not understood gives nothing. */
export function readBorderMessage(message: unknown): BorderMessage | undefined {
  return borderMessage.safeParse(message).data;
}

/** `bits` is the length of its fingerprints, if it has any. */
export function sized({ kind, body }: InnerMessage | BorderMessage, bits = 0): Message {
  const count = "toggles" in body ? body.toggles.length : 0;
  return { kind, sizeBytes: HEADER_BYTES + FIGURES_BYTES + Math.ceil((count * (bits + 1)) / 8), body };
}
