import { z } from "zod";
import { termsSchema } from "./match.js";

/** Simulated seconds for each second of wall time. */
const speed = z.union([z.number().min(0.001).max(1e6), z.literal("unpaced")]);
export type Speed = z.output<typeof speed>;

const index = z.int().min(0);
const word = z.string().min(1).max(100);

/** All that a browser can ask a live run to do. ISPs and links go by their places in the atlas. */
export const commandSchema = z.discriminatedUnion("type", [
  z.strictObject({
    type: z.literal("equip"),
    isp: index,
    key: z.enum(["size", "placement", "replacement", "scheme"]),
    value: word,
  }),
  /** `terms` are for a match. Those that the peer has proposed make the deal, and any others are a proposal. */
  z.strictObject({
    type: z.literal("share"),
    isp: index,
    peer: index,
    isWanted: z.boolean(),
    terms: termsSchema.optional(),
  }),
  /** The host takes a seat in a match, or without an ISP leaves it. */
  z.strictObject({ type: z.literal("play"), isp: index.optional() }),
  z.strictObject({ type: z.literal("pause"), isPaused: z.boolean() }),
  z.strictObject({ type: z.literal("step") }),
  z.strictObject({ type: z.literal("speed"), speed }),
  z.strictObject({ type: z.literal("cut"), link: index, isDown: z.boolean() }),
  z.strictObject({ type: z.literal("crowd"), isp: index }),
  z.strictObject({ type: z.literal("finish") }),
]);
export type Command = z.output<typeof commandSchema>;

export const addressSchema = z.strictObject({ isp: index, router: index });
