import { hostname } from "node:os";
import { isWildcard, socketUrl } from "../../shared/net/addresses.js";
import { type Listener, type ListenOptions, listen } from "../../shared/net/listener.js";
import { MOST_BATCH_BYTES, MOST_FRAME_BYTES } from "../../shared/net/protocol.js";
import type { AgentCommand } from "./local-agent.js";
import { gateTo, type Seat } from "./seat.js";

/** A tally holds a sample of each ISP's cached names. */
const TALLY_BYTES_PER_ISP = 2 ** 20;

export type Door = Pick<ListenOptions, "host" | "port" | "tls">;

/** All that another operator needs to take a seat. */
export interface Invitation {
  /** From 1. */
  seat: number;
  isps: string;
  isPrivate: boolean;
  url: string;
  token: string;
}

/** Who runs the agents of a run. */
export interface Hosting {
  /** Where those that the coordinator starts find it, and how it starts them. */
  host: string;
  command(url: string, seat: number): AgentCommand;
  /** The seats that are left to other operators. They have a port of their own, which alone can be under TLS. */
  guests?: {
    seats: ReadonlySet<number>;
    door: Door;
    /** Those of the run just before, whose tokens hold for this one too. */
    earlier?: readonly Invitation[] | undefined;
    /** Called once that port is open. */
    invite(invitations: Invitation[]): void;
  };
}

/** Opens a port for these seats, and gives it with its address. */
export async function openDoor(door: Door, seats: readonly Seat[]): Promise<Listener & { url: string }> {
  const isps = Math.max(...seats.map(({ plan }) => plan.shares.length));
  const mostFrameBytes = Math.min(MOST_FRAME_BYTES, MOST_BATCH_BYTES + isps * TALLY_BYTES_PER_ISP);
  const listener = await listen({ ...door, mostFrameBytes }, gateTo(seats));
  const url = socketUrl(isWildcard(door.host) ? hostname() : door.host, listener.port, door.tls !== undefined);
  return { ...listener, url };
}
