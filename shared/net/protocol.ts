// The control messages, in the order of a run. An attempt starts again at `start` whenever an agent has been lost.

import { z } from "zod";
import { agentViewSchema } from "../live/view.js";
import { RECORD_KINDS } from "../plan/recording.js";
import type { Settlement } from "../results/results.js";
import { changeSchema, measuringSchema, planSchema } from "./plan-schema.js";
import { agentNumber, amount, index, time } from "./value-schemas.js";

/** Four million packets in one round. */
export const MOST_BATCH_BYTES = 2 ** 28;
/** A plan or a tally grows with the scenario. */
export const MOST_FRAME_BYTES = 2 ** 30;
/** An agent that is not heard for this long has lost its seat. */
export const SILENCE_SECONDS = 8;

function message<Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  shape: Shape,
): z.ZodObject<{ type: z.ZodLiteral<Type> } & Shape> {
  return z.object({ type: z.literal(type), ...shape });
}

const text = z.string().max(10_000);
const flag = z.boolean().optional();
const secret = z.string().regex(/^[\w-]{21,64}$/);
const port = z.int().min(1).max(65_535);
const doubles = z.custom<Float64Array>((value) => value instanceof Float64Array);
const agents = z.array(agentNumber).max(256);

const usage = z.object({ pid: index, waitSeconds: amount, peakRssBytes: amount });
/** How an agent's process fared, as opposed to what it simulated. */
export type AgentUsage = z.output<typeof usage>;

const holdings = z.object({
  /** The stops for which it has a sound checkpoint. */
  stopsNs: z.array(amount).max(16),
  damaged: index,
  /** Those that another version wrote. */
  outdated: index,
});
export type Holdings = z.output<typeof holdings>;

const saveOutcome = z.enum(["saved", "unsavable", "unwritable"]);
export type SaveOutcome = z.output<typeof saveOutcome>;

export const toCoordinator = z.discriminatedUnion("type", [
  /** `port` is where it listens for other agents, if it does. Only a private ISP tells `firstRequestNs`. */
  message("hello", { port: port.optional(), wantsRelay: z.boolean(), firstRequestNs: time.optional() }),
  message("declined", { reason: text }),
  message("ready", { attempt: index, holdings }),
  message("connected", { unreachable: agents }),
  message("stopped", {
    stop: z.object({
      atNs: amount,
      nextNs: time,
      hasOpenTimers: flag,
      hasWork: flag,
      views: z.array(agentViewSchema).max(1).optional(),
    }),
  }),
  message("saved", { outcome: saveOutcome }),
  message("progress", { progress: z.object({ nowNs: amount, requests: amount }) }),
  message("need-block", { isp: index, block: index }),
  message("rows", { batch: z.object({ kind: z.enum(RECORD_KINDS), firstRow: index, values: doubles }) }),
  /** The tally is checked against the agent's plan. */
  message("done", { tally: z.unknown(), usage }),
  /** It needs a new attempt: its link to `peer` stays down, or else its checkpoint cannot be restored. */
  message("setback", { peer: agentNumber.optional() }),
  message("accusation", { offender: agentNumber, what: text }),
  message("failed", { message: text, isInputWrong: z.boolean() }),
]);
export type ToCoordinator = z.output<typeof toCoordinator>;

/** A direct link to another agent. The end that has an address dials. */
const peer = z.object({
  agent: agentNumber,
  token: secret,
  proof: secret,
  address: z.object({ host: z.union([z.ipv4(), z.ipv6()]), port }).optional(),
});
export type Peer = z.output<typeof peer>;

const router = z.object({ isp: index, router: index });
const watch = z.object({ routers: z.array(router), followed: z.array(router.extend({ id: z.int32() })) });

const charge = z.object({ measured: amount, monthly: amount });
const amountsFor = <Key extends string>(...keys: Key[]): Record<Key, typeof amount> =>
  Object.fromEntries(keys.map((key) => [key, amount])) as Record<Key, typeof amount>;
const settlement = z.object({
  lastRequestNs: amount,
  paid: charge,
  income: charge,
  links: z.array(
    z.object({
      from: text,
      to: text,
      kind: z.enum(["provider", "peering", "sibling"]),
      ...amountsFor("interests", "data", "nacks", "dataBytes", "bytes", "drops", "loadBps", "utilisation"),
    }),
  ),
  peerings: z.array(
    z.object({
      a: text,
      b: text,
      ...amountsFor("bytesToA", "bytesToB", "shareOfA", "shareOfB", "imbalance", "byteImbalance"),
    }),
  ),
}) as z.ZodType<Settlement>;

export const toAgent = z.discriminatedUnion("type", [
  message("welcome", { runId: secret, plan: planSchema }),
  message("start", { attempt: index, peers: z.array(peer).max(256), measuring: measuringSchema.optional() }),
  message("connect", {}),
  /** `direct` holds the peers whose links work. Batches for any other go through the coordinator. */
  message("go", { fromNs: amount, direct: agents }),
  message("save", {}),
  message("grant", {
    grant: z.object({
      untilNs: time,
      changes: z.array(changeSchema).optional(),
      watch: watch.optional(),
      endsTimers: flag,
      isUnwatched: flag,
    }),
  }),
  message("block", { requests: doubles }),
  /** The rows are on disk. An agent waits for this, so that none pile up. */
  message("kept", {}),
  /** Without a `failure`, the results are safe and the checkpoints can go. With `hasBaseline`, the seat is to be taken again for that. */
  message("bye", { failure: text.optional(), settlement: settlement.optional(), hasBaseline: z.boolean().optional() }),
]);
export type ToAgent = z.output<typeof toAgent>;

/** The member of a union of messages that has this type. */
export type OfType<Union, Type> = Extract<Union, { type: Type }>;
