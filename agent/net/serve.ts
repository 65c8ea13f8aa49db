import { nanoid } from "nanoid";
import { Deferred } from "../../shared/base/deferred.js";
import { InputError, messageOf, RunError } from "../../shared/base/errors.js";
import { Offence } from "../../shared/base/offence.js";
import { isLoopback } from "../../shared/net/addresses.js";
import { checked, decode, printable } from "../../shared/net/codec.js";
import { Dialler, Unanswered } from "../../shared/net/dialler.js";
import { agentOf, CONTROL, controlFrame, HEADER_BYTES } from "../../shared/net/frames.js";
import { Refusal, Status } from "../../shared/net/handshake.js";
import { Link } from "../../shared/net/link.js";
import { type Listener, listen } from "../../shared/net/listener.js";
import {
  MOST_BATCH_BYTES,
  MOST_FRAME_BYTES,
  type OfType,
  SILENCE_SECONDS,
  type ToAgent,
  type ToCoordinator,
  toAgent,
} from "../../shared/net/protocol.js";
import { type AgentPlan, neighboursOf } from "../../shared/plan/agent-plan.js";
import { Checkpoints } from "../checkpoint/checkpoints.js";
import { Attempt } from "./attempt.js";
import type { Gate } from "./gate.js";
import { startPulse } from "./pulse.js";
import type { Role } from "./role.js";

/** By then the coordinator has given the seat up, if it lives. */
const PATIENCE_SECONDS = SILENCE_SECONDS + 2;
const FIRST_DIAL_SECONDS = 2;
const MOST_UNANSWERED = 5;

export type Farewell = Pick<OfType<ToAgent, "bye">, "settlement" | "hasBaseline">;

export interface SeatOptions {
  url: string;
  token: string;
  ca?: string | undefined;
  /** Whether the coordinator started this process, and so also speaks for it to the user. */
  isStarted: boolean;
  /** Where other agents may dial this one. Without it they can only over loopback, unless `isStarted`. */
  listen?: string | undefined;
  port?: number | undefined;
  /** The port that leads to `port` from outside. */
  publicPort?: number | undefined;
  relay?: boolean | undefined;
  checkpointFolder?: string | undefined;
  gate: Gate;
  /** Whether it has just left this seat, which the coordinator is about to open again. */
  isReturning?: boolean | undefined;
  adopt(plan: AgentPlan): Promise<Role>;
  note(line: string): void;
}

/** Takes a seat in a run. It returns when the run is done, and rejects if the run or this agent has failed. */
export function serveSeat(options: SeatOptions): Promise<Farewell> {
  return new Tenant(options).serve();
}

class Tenant {
  private readonly session = nanoid(32);
  private readonly end = new Deferred<Farewell>();
  private readonly link = new Link(
    (frame) => this.hear(frame),
    (fault) => this.end.reject(fault),
  );
  private readonly dialler: Dialler;
  /** Batches between agents are not encrypted, so under TLS they keep to the connection that is. */
  private readonly wantsRelay: boolean;
  private listener: Listener | undefined = undefined;
  private isWelcome = false;
  private seated: { role: Role; checkpoints: Checkpoints } | undefined = undefined;
  private attempt: Attempt | undefined = undefined;

  constructor(private readonly options: SeatOptions) {
    this.dialler = new Dialler(this.link, { ...options, session: this.session, mostFrameBytes: MOST_FRAME_BYTES });
    this.wantsRelay = options.relay === true || options.url.startsWith("wss:");
  }

  async serve(): Promise<Farewell> {
    const { url, token, ca, isStarted } = this.options;
    await this.enter();
    const pulse = { url, token, ca, isStarted, session: this.session, patienceSeconds: PATIENCE_SECONDS };
    const stopPulse = startPulse(pulse, (reason) => this.end.reject(new RunError(reason)));
    // Whether the coordinator is out of reach for too long is for the pulse to say.
    this.dialler
      .maintain((error) => !this.isGone(error))
      .catch((error) =>
        this.end.reject(new RunError(error instanceof Refusal ? error.message : "The coordinator is gone.")),
      );
    try {
      return await this.end.promise;
    } catch (error) {
      if (!(error instanceof Offence)) throw error;
      this.tell({ type: "failed", message: `It says that the coordinator ${error.message}.`, isInputWrong: false });
      throw new RunError(`The coordinator ${error.message}, so this agent has left.`);
    } finally {
      this.attempt?.abandon();
      this.listener?.close();
      await Promise.all([stopPulse(), this.link.finish()]);
    }
  }

  private async enter(): Promise<void> {
    const { url, isStarted } = this.options;
    let unanswered = 0;
    try {
      await this.dialler.connect((error, seconds) => {
        if (error instanceof Unanswered) return isStarted || ++unanswered < MOST_UNANSWERED;
        if (error instanceof Refusal) return seconds < PATIENCE_SECONDS;
        const isOfTls = /CERT|SSL|TLS|EPROTO|SIGNATURE/.test(error.code ?? "");
        return (
          !this.isGone(error) &&
          !isOfTls &&
          seconds < (this.options.isReturning ? PATIENCE_SECONDS : FIRST_DIAL_SECONDS)
        );
      });
    } catch (error) {
      if (error instanceof Refusal) throw new InputError(`The coordinator refused this agent. ${error.message}`);
      throw new RunError(
        `Cannot reach a coordinator at ${url}: ${messageOf(error).trim().replace(/\.$/, "")}. Check that it is running, and its address and certificate.`,
      );
    }
  }

  private isGone({ code }: NodeJS.ErrnoException): boolean {
    return this.options.isStarted && code === "ECONNREFUSED";
  }

  private hear(frame: Buffer): void {
    const from = agentOf(frame);
    if (from !== CONTROL) {
      if (!this.attempt || !this.isNeighbour(from)) throw new Offence("relayed a batch from nobody");
      this.attempt.mesh.deliver(from, frame);
      return;
    }
    const message = checked(toAgent, decode(frame.subarray(HEADER_BYTES)), "message");
    if (message.type === "bye") this.leave(message);
    else if (message.type === "welcome" && !this.isWelcome) {
      this.isWelcome = true;
      this.sitDown(message).catch((error) => {
        this.tell({ type: "declined", reason: printable(messageOf(error)) });
        this.end.reject(error);
      });
    } else if (message.type === "start" && this.seated) this.startAttempt(message);
    else if (this.attempt) this.attempt.hear(message);
    else throw new Offence(`sent "${message.type}" out of turn`);
  }

  private async sitDown({ runId, plan }: OfType<ToAgent, "welcome">): Promise<void> {
    const { adopt, note, checkpointFolder: folder, isStarted, port, publicPort } = this.options;
    const role = await adopt(plan);
    const place = folder === undefined ? undefined : { folder, identity: runId + role.fingerprint, note };
    const { localAddress } = this.dialler;
    const host = this.options.listen ?? (isStarted || isLoopback(localAddress) ? localAddress : undefined);
    if (host !== undefined && !this.wantsRelay && neighboursOf(plan).length > 0) {
      this.listener = await listen(
        { host, port, mostFrameBytes: MOST_BATCH_BYTES },
        {
          admit: (caller) => {
            if (!this.attempt) throw new Refusal(Status.WrongToken, "The token is not one of this run's.");
            return this.attempt.mesh.admit(caller);
          },
        },
      );
      if (this.link.isClosed) this.listener.close();
    }
    this.seated = { role, checkpoints: new Checkpoints(role.plan, role.registry, place) };
    this.tell({
      type: "hello",
      port: this.listener && (publicPort ?? this.listener.port),
      wantsRelay: this.wantsRelay,
      firstRequestNs: role.inside?.firstRequestNs,
    });
  }

  private startAttempt(start: OfType<ToAgent, "start">): void {
    const { role, checkpoints } = this.seated!;
    const agents = new Set(start.peers.map(({ agent }) => agent));
    if (this.wantsRelay && agents.size > 0) throw new Offence("asked for a link that does not go through it");
    if (agents.size < start.peers.length || ![...agents].every((agent) => this.isNeighbour(agent)))
      throw new Offence("named an agent that is not its neighbour");
    if (!this.options.isStarted)
      this.options.note(
        this.attempt ? "The run goes back to its last checkpoint, or to its start." : "The run has started.",
      );
    this.attempt?.abandon();
    if (start.measuring) role.plan.settings.measuring = start.measuring;
    this.attempt = new Attempt(start, role, checkpoints, this.link, this.options.gate, (error) =>
      this.end.reject(error),
    );
  }

  private leave({ failure, ...farewell }: OfType<ToAgent, "bye">): void {
    if (failure !== undefined) throw new RunError(`The run has failed. ${printable(failure)}`);
    if (!this.options.isStarted) this.seated?.checkpoints.removeAll();
    this.end.resolve(farewell);
  }

  private isNeighbour(agent: number): boolean {
    return Number.isFinite(this.seated!.role.plan.lookaheadNs[agent]);
  }

  private tell(message: ToCoordinator): void {
    this.link.send(controlFrame(this.options.gate.toCoordinator(message)));
  }
}
