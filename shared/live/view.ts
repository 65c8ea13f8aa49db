// What the coordinator of a live run asks of its agents at a stop, and what they show it. Nothing here acts on the model.
import { z } from "zod";

/** The most rows of a router's table, announcements, and rows of followed requests in one view. */
export const MOST_ROWS = 12;
export const MOST_ANNOUNCEMENTS = 40;
export const MOST_FOLLOWED_ROWS = 2000;
export const LONGEST_TEXT = 1000;

export interface RouterAddress {
  isp: number;
  router: number;
}

/** Asks each agent for a view at the next stop. */
export interface Watch {
  /** The routers whose tables are wanted. */
  routers: RouterAddress[];
  /** Each router whose next request is to be followed, or is being followed, with a number for that request. */
  followed: (RouterAddress & { id: number })[];
}

const amount = z.number().min(0);
const index = z.int().min(0);
const text = z.string().max(LONGEST_TEXT);
const address = { isp: index, router: index };
const table = <Row extends z.ZodRawShape>(row: Row) =>
  z.object({ size: index, rows: z.array(z.object({ name: z.number(), ...row })).max(MOST_ROWS) });

/** Since the warm-up, over those of the ISP's routers that the agent runs. */
const ispTotals = z.object({
  isp: index,
  answered: amount,
  failed: amount,
  cacheHits: amount,
  delayNs: amount,
  deliveredBytes: amount,
  transitBytes: amount,
  peeringBytes: amount,
});
export type IspTotals = z.output<typeof ispTotals>;

const routerDetail = z.object({
  ...address,
  interests: amount,
  hits: amount,

  store: table({ sizeBytes: amount }).extend({ used: amount, capacity: amount, countsBytes: z.boolean() }).nullish(),
  pit: table({ waiting: index, ageNs: amount }),
  sharing: table({ at: text }).nullish(),
});
export type RouterDetail = z.output<typeof routerDetail>;

/** A row of the records, for the followed request with this number. That of `requests` comes when it has ended. */
const followedRow = z.object({
  id: z.int(),
  kind: z.enum(["packets", "requests"]),
  values: z.array(z.union([z.number(), z.nan()])).max(32),
});
export type FollowedRow = z.output<typeof followedRow>;

export const agentViewSchema = z.object({
  agent: index,
  /** The time of its last event. */
  clockNs: amount,
  events: amount,
  /** For other agents, since the start. */
  waitSeconds: amount,
  isps: z.array(ispTotals),
  /** The Data payload sent into each of these ports since the warm-up. */
  ports: z.instanceof(Int32Array),
  portBytes: z.instanceof(Float64Array),
  announcements: z.array(z.object({ isp: index, atNs: amount, text })).max(MOST_ANNOUNCEMENTS),
  routers: z.array(routerDetail),
  followed: z.array(followedRow).max(MOST_FOLLOWED_ROWS),
});
export type AgentView = z.output<typeof agentViewSchema>;
