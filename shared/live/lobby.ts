// What a run's lobby and its page say to each other.
import { z } from "zod";

/** Someone who has come in by the code. Those with one ISP are a team, and all of them operate it. */
export interface Member {
  id: number;
  name: string;
  isp?: number | undefined;
  /** Whether a page of theirs is open. */
  isPresent: boolean;
}

export interface Roll {
  /** Whether it lets nobody in, and nobody change seats. */
  isLocked: boolean;
  /** Until the host starts the run, every page shows the lobby. */
  hasStarted: boolean;
  members: Member[];
}

const index = z.int().min(0);

export const lobbyCommandSchema = z.discriminatedUnion("type", [
  /** Without an ISP, the member watches. */
  z.strictObject({ type: z.literal("sit"), isp: index.optional() }),
  z.strictObject({ type: z.literal("lock"), isLocked: z.boolean() }),
  z.strictObject({ type: z.literal("remove"), member: index }),
  z.strictObject({ type: z.literal("start") }),
]);
export type LobbyCommand = z.output<typeof lobbyCommandSchema>;
