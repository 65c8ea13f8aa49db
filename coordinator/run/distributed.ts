import { nanoid } from "nanoid";
import { Deferred } from "../../shared/base/deferred.js";
import { InputError, RunError } from "../../shared/base/errors.js";
import { Offence } from "../../shared/base/offence.js";
import { checked, decode, printable } from "../../shared/net/codec.js";
import type { Execution, FarewellTo, RunControl } from "../../shared/net/execution.js";
import { agentOf, CONTROL, HEADER_BYTES } from "../../shared/net/frames.js";
import { Secret } from "../../shared/net/handshake.js";
import type { Listener } from "../../shared/net/listener.js";
import { type ToCoordinator, toCoordinator } from "../../shared/net/protocol.js";
import { type AgentPlan, isPrivate } from "../../shared/plan/agent-plan.js";
import { OUT_OF_MEMORY } from "../../shared/process/child-process.js";
import { Attempt } from "./attempt.js";
import { type Hosting, openDoor } from "./hosting.js";
import { LocalAgent } from "./local-agent.js";
import { pairOf } from "./pairs.js";
import { SteeredStops } from "./recovery/steered-stops.js";
import { Seat, type SeatListener } from "./seat.js";

const TICK_SECONDS = 0.25;
const MOST_RESTARTS = 3;

/** Runs each plan in an agent process of its own, and leaves none of its own behind however the run ends. */
export function runDistributed(plans: readonly AgentPlan[], hosting: Hosting, control: RunControl): Promise<Execution> {
  return new Supervisor(plans, hosting, control).run();
}

/** Keeps the seats filled, and starts an attempt whenever they all are. */
class Supervisor implements SeatListener {
  private readonly seats: Seat[];
  private readonly runId: string;
  private readonly outcome = new Deferred<Execution>();
  private isOver = false;
  private attempt: Attempt | undefined = undefined;
  private attempts = 0;
  private readonly brokenPairs = new Set<number>();
  private readonly listeners: Listener[] = [];
  private readonly stopping: Promise<void>[] = [];
  private localUrl = "";
  private readonly steered: SteeredStops | undefined;

  constructor(
    plans: readonly AgentPlan[],
    private readonly hosting: Hosting,
    private readonly control: RunControl,
  ) {
    this.seats = plans.map((plan) => new Seat(plan, this));
    this.runId = control.checkpointing?.runId ?? nanoid();
    this.steered = control.onStop && new SteeredStops(control.onStop);
  }

  async run(): Promise<Execution> {
    const { signal } = this.control;
    const abort = (): void => this.fail(signal!.reason);
    signal?.addEventListener("abort", abort);
    const ticker = setInterval(() => {
      for (const seat of this.seats) seat.tick(TICK_SECONDS);
    }, 1000 * TICK_SECONDS);
    try {
      signal?.throwIfAborted();
      await this.open();
      const execution = await this.outcome.promise;
      if (this.hosting.guests)
        return { ...execution, dismiss: (failure, farewellTo) => this.dismiss(failure, farewellTo) };
      await this.dismiss(undefined);
      return execution;
    } catch (error) {
      await this.dismiss(error instanceof RunError ? error.message : "The coordinator's operator has been told why.");
      throw error;
    } finally {
      signal?.removeEventListener("abort", abort);
      clearInterval(ticker);
    }
  }

  onTaken(seat: Seat): void {
    seat.send({ type: "welcome", runId: this.runId, plan: seat.plan });
  }

  onFrame(seat: Seat, frame: Buffer): void {
    if (this.isOver) return;
    const to = agentOf(frame);
    if (to === CONTROL) this.hear(seat, checked(toCoordinator, decode(frame.subarray(HEADER_BYTES)), "message"));
    else if (!seat.holder!.hello) throw new Offence("sent a batch out of turn");
    else this.attempt?.relay(seat.plan.agent, to, frame);
  }

  onFault(seat: Seat | undefined, fault: unknown): void {
    if (!(fault instanceof Offence)) this.fail(fault);
    else this.stopFor(fault.agent === undefined ? seat! : this.seats[fault.agent]!, fault.message);
  }

  onLost(seat: Seat, how: string): void {
    const { name, local } = seat;
    if (!this.isOver && local && ++seat.restarts > MOST_RESTARTS)
      this.stopFor(seat, `${how} after ${MOST_RESTARTS} restarts`);
    seat.vacate();
    if (local) this.stopping.push(local.stop());
    if (this.isOver) return;
    this.abandonAttempt();
    this.control.onNews?.(
      `${name} ${how}. ${local ? "It is started again." : "The run waits until its command is run again."}`,
    );
    if (local) this.launch(seat);
  }

  private async open(): Promise<void> {
    const { host, guests } = this.hosting;
    const invited = this.seats.filter(({ plan }) => guests?.seats.has(plan.agent));
    const own = this.seats.filter((seat) => !invited.includes(seat));
    if (guests && invited.length > 0) {
      for (const { seat, token } of guests.earlier ?? []) this.seats[seat - 1]!.token = new Secret(token);
      const door = await openDoor(guests.door, invited);
      this.listeners.push(door);
      guests.invite(
        invited.map(({ plan, isps, token }) => ({
          seat: plan.agent + 1,
          isps,
          isPrivate: isPrivate(plan),
          url: door.url,
          token: token.reveal(),
        })),
      );
    }
    if (own.length === 0) return;
    const door = await openDoor({ host }, own);
    this.listeners.push(door);
    this.localUrl = door.url;
    for (const seat of own) this.launch(seat);
  }

  private launch(seat: Seat): void {
    const command = this.hosting.command(this.localUrl, seat.plan.agent);
    seat.local = new LocalAgent(command, seat.token.reveal(), (how, isOutOfMemory) => {
      // It would only run out again.
      if (isOutOfMemory && !this.isOver) this.fail(new RunError(`${seat.name} ${how}. ${OUT_OF_MEMORY}`));
      this.onLost(seat, how);
    });
  }

  private hear(seat: Seat, message: ToCoordinator): void {
    const { agent } = seat.plan;
    const holder = seat.holder!;
    if (message.type === "failed") {
      const text = printable(message.message);
      // Another operator's word is not passed off as the coordinator's own.
      const isOwn = message.isInputWrong && seat.local;
      this.fail(isOwn ? new InputError(text) : new RunError(`${seat.name} failed: ${text}`));
    } else if (!holder.hello) {
      if (message.type === "hello") this.greet(seat, message);
      else if (message.type !== "declined") throw new Offence(`sent "${message.type}" out of turn`);
      else if (seat.local) this.fail(new InputError(printable(message.reason)));
      else this.onLost(seat, `cannot run its seat (${printable(message.reason).replace(/\.$/, "")})`);
    } else if (message.type === "accusation") {
      const offender = this.seats[message.offender];
      if (!offender || offender === seat) throw new Offence("accused an agent that is not its peer");
      this.fail(
        new RunError(`${offender.name} ${printable(message.what)}, so the run has stopped. ${seat.name} saw it.`),
      );
    } else if (message.type === "setback") {
      if (this.attempt?.includes(agent)) this.setBack(seat, message.peer);
    } else if (this.attempts === 0) throw new Offence(`sent "${message.type}" out of turn`);
    else this.attempt?.hear(agent, message);
  }

  private greet(seat: Seat, hello: ToCoordinator & { type: "hello" }): void {
    seat.holder!.hello = hello;
    const seated = this.seats.filter(({ holder }) => holder?.hello).length;
    if (this.hosting.guests) this.control.onNews?.(`${seat.name} has joined: ${seated} of ${this.seats.length}.`);
    if (seated === this.seats.length) this.startAttempt();
  }

  /** Each setback rules its own cause out of the next attempt, so an honest run has few. */
  private setBack(seat: Seat, peer: number | undefined): void {
    const what = peer === undefined ? "cannot restore its checkpoint" : `has lost its link to agent ${peer + 1}`;
    const isNew = peer === undefined ? ++seat.restarts <= MOST_RESTARTS : this.breakPair(seat.plan.agent, peer);
    if (!isNew) this.stopFor(seat, what);
    else {
      this.control.onNews?.(`${seat.name} ${what}.`);
      this.startAttempt();
    }
  }

  private breakPair(a: number, b: number): boolean {
    return b < this.seats.length && this.brokenPairs.size < this.brokenPairs.add(pairOf(a, b)).size;
  }

  private startAttempt(): void {
    this.abandonAttempt();
    const recoveries = this.attempts++;
    this.attempt = new Attempt(recoveries, this.seats, this.brokenPairs, {
      ...this.control,
      onStop: this.steered?.forAttempt(),
    });
    this.attempt.run().then(
      (execution) => {
        this.isOver = true;
        this.outcome.resolve({ ...execution, recoveries });
      },
      (fault) => this.onFault(undefined, fault),
    );
  }

  private abandonAttempt(): void {
    this.attempt?.abandon();
    this.attempt = undefined;
  }

  private stopFor(seat: Seat, what: string): void {
    this.fail(new RunError(`${seat.name} ${what}, so the run has stopped.`));
  }

  private fail(error: unknown): void {
    this.isOver = true;
    this.abandonAttempt();
    this.outcome.reject(error);
  }

  private async dismiss(failure: string | undefined, farewellTo?: FarewellTo): Promise<void> {
    this.isOver = true;
    const leaving = this.seats.map(async (seat) => {
      const { local, holder } = seat;
      const stopped = local?.stop(failure === undefined);
      if (!local || local.isWrapper) {
        seat.send({ type: "bye", failure: failure && printable(failure), ...farewellTo?.(seat.plan) });
        await holder?.link.finish();
      }
      await stopped;
    });
    await Promise.all([...leaving, ...this.stopping]);
    for (const listener of this.listeners) listener.close();
    for (const seat of this.seats) seat.vacate();
  }
}
