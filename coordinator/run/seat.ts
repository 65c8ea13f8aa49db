import { nanoid } from "nanoid";
import { controlFrame } from "../../shared/net/frames.js";
import { Refusal, Secret, Status } from "../../shared/net/handshake.js";
import { Link } from "../../shared/net/link.js";
import type { Caller, Gate } from "../../shared/net/listener.js";
import { type OfType, SILENCE_SECONDS, type ToAgent, type ToCoordinator } from "../../shared/net/protocol.js";
import type { AgentPlan } from "../../shared/plan/agent-plan.js";
import type { LocalAgent } from "./local-agent.js";

const MOST_ISPS_NAMED = 3;
/** A holder that has no connection, and has missed two beats, is taken for dead by whoever brings its token. */
const DOUBT_SECONDS = 2.5;
/** A process that the coordinator starts has no pulse until Node is up, which takes long on a crowded machine. */
const START_SECONDS = 60;
const EVICTED = "This agent no longer has its seat. Run the command again to take it back.";

/** The process that sits in a seat. */
export interface Holder {
  session: Secret;
  link: Link;
  address: string;
  /** Once it has accepted its plan. */
  hello?: OfType<ToCoordinator, "hello">;
}

export interface SeatListener {
  onTaken(seat: Seat): void;
  onFrame(seat: Seat, frame: Buffer): void;
  onFault(seat: Seat, fault: unknown): void;
  /** `how` goes on from the agent's name. The listener must vacate the seat. */
  onLost(seat: Seat, how: string): void;
}

/** A place for one agent in a run. */
export class Seat {
  token = new Secret(nanoid(32));
  holder: Holder | undefined = undefined;
  /** Its process, if the coordinator starts it. */
  local: LocalAgent | undefined = undefined;
  restarts = 0;
  private silentSeconds = 0;
  private evicted: Secret | undefined = undefined;

  constructor(
    readonly plan: AgentPlan,
    private readonly listener: SeatListener,
  ) {}

  get isps(): string {
    const { shares } = this.plan;
    const names = shares.slice(0, MOST_ISPS_NAMED).map(({ isp }) => isp.name);
    return names.join(", ") + (shares.length > names.length ? ` and ${shares.length - names.length} more` : "");
  }

  /** `Agent 2 (north, pid 4711)` */
  get name(): string {
    const where = this.local ? `, pid ${this.local.pid}` : this.holder ? `, at ${this.holder.address}` : "";
    return `Agent ${this.plan.agent + 1} (${this.isps}${where})`;
  }

  send(message: ToAgent): void {
    this.holder?.link.send(controlFrame(message));
  }

  /** The caller has shown this seat's token. */
  admit({ session, isResuming, address }: Caller): Link {
    const { holder, listener } = this;
    if (holder?.session.equals(session)) return holder.link;
    if (isResuming || this.evicted?.equals(session)) throw new Refusal(Status.Evicted, EVICTED);
    if (holder?.link.isConnected) {
      const remedy = `If that agent has died, its seat is free within ${SILENCE_SECONDS} seconds.`;
      throw new Refusal(Status.Taken, `The token is in use by another agent. ${remedy}`);
    }
    if (holder && this.silentSeconds < DOUBT_SECONDS)
      throw new Refusal(Status.AskAgain, "The token is in use by another agent, which is connecting again.");
    if (holder) listener.onLost(this, "is gone");
    const link = new Link(
      (frame) => listener.onFrame(this, frame),
      (fault) => listener.onFault(this, fault),
    );
    this.holder = { session, link, address };
    this.silentSeconds = 0;
    listener.onTaken(this);
    return link;
  }

  hearPulse({ session }: Caller): void {
    if (!this.holder?.session.equals(session)) throw new Refusal(Status.Evicted, EVICTED);
    this.silentSeconds = 0;
  }

  /** Silence is counted in the coordinator's own ticks, so that it blames nobody for a time when it was busy itself. */
  tick(seconds: number): void {
    if (!this.holder && !this.local) return;
    // The link counts too, since a proxy may hold back the heartbeats alone.
    this.silentSeconds = this.holder?.link.hasHeard ? 0 : this.silentSeconds + seconds;
    if (this.holder) this.holder.link.hasHeard = false;
    const limit = this.holder ? SILENCE_SECONDS : START_SECONDS;
    if (this.silentSeconds >= limit) this.listener.onLost(this, `has been silent for ${limit} seconds`);
  }

  vacate(): void {
    this.holder?.link.close();
    this.evicted = this.holder?.session;
    this.holder = undefined;
    this.silentSeconds = 0;
    // The old process may be on its way in.
    if (this.local) this.token = new Secret(nanoid(32));
  }
}

/** Lets callers into these seats. Every token is compared, so that the time taken tells nothing. */
export function gateTo(seats: readonly Seat[]): Gate {
  const seatOf = (caller: Caller): Seat => {
    const [seat] = seats.filter(({ token }) => token.equals(caller.token));
    if (!seat) throw new Refusal(Status.WrongToken, "The token is not one of this run's.");
    return seat;
  };
  return {
    admit: (caller) => ({ link: seatOf(caller).admit(caller) }),
    hearPulse: (caller) => seatOf(caller).hearPulse(caller),
  };
}
