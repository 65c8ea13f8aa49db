import { z } from "zod";

/** The schema of one kind of message from a peer. */
export function form<Kind extends string, Body extends z.ZodType>(
  kind: Kind,
  body: Body,
): z.ZodObject<{ kind: z.ZodLiteral<Kind>; body: Body }> {
  return z.object({ kind: z.literal(kind), body });
}
