import { setImmediate } from "node:timers/promises";
import { Deferred } from "../../shared/base/deferred.js";
import { InputError } from "../../shared/base/errors.js";
import { describeFault } from "../../shared/base/faults.js";
import { Offence } from "../../shared/base/offence.js";
import { printable } from "../../shared/net/codec.js";
import { controlFrame } from "../../shared/net/frames.js";
import type { Link } from "../../shared/net/link.js";
import type { OfType, ToAgent, ToCoordinator } from "../../shared/net/protocol.js";
import { neighboursOf } from "../../shared/plan/agent-plan.js";
import type { Grant, Stop } from "../../shared/plan/stops.js";
import { TRACE_ROUTER, TRACE_STRIDE } from "../../shared/plan/trace-block.js";
import type { Checkpoints } from "../checkpoint/checkpoints.js";
import { runTuned } from "../host/tuning.js";
import { usageOfProcess } from "../host/usage.js";
import type { Simulation } from "../simulation.js";
import type { AgentHost } from "../sync/rounds.js";
import type { Gate } from "./gate.js";
import { OPEN_GATE, through } from "./gate.js";
import { Mesh } from "./mesh.js";
import type { Role } from "./role.js";

/** One agent's part in one attempt at a run: from a checkpoint or from time 0, to the end or to the loss of an agent. */
export class Attempt {
  readonly mesh: Mesh;
  private isOver = false;
  /** The coordinator speaks only in answer, and in order. */
  private readonly awaited: { types: string[]; answer: Deferred<ToAgent> }[] = [];

  /** `onFailure` is told of what only this agent's operator may see, and of the coordinator's offences. */
  constructor(
    private readonly start: OfType<ToAgent, "start">,
    private readonly role: Role,
    private readonly checkpoints: Checkpoints,
    private readonly coordinator: Link,
    private readonly gate: Gate,
    private readonly onFailure: (error: unknown) => void,
  ) {
    this.mesh = new Mesh(neighboursOf(role.plan), start.peers, {
      relay: (frame) => this.isOver || coordinator.send(frame),
      onFault: (fault) => this.fail(fault),
      onUnreachable: (peer) => this.tell({ type: "setback", peer }),
    });
    this.run().catch((error) => this.fail(error));
  }

  hear(message: ToAgent): void {
    const next = this.awaited.shift();
    if (!next?.types.includes(message.type)) throw new Offence(`sent "${message.type}" out of turn`);
    next.answer.resolve(message);
  }

  /** Whatever it waits for never comes, and so its simulation becomes garbage. */
  abandon(): void {
    this.isOver = true;
    this.mesh.keepOnly([]);
  }

  private async run(): Promise<void> {
    const { mesh, checkpoints } = this;
    const holdings = await checkpoints.holdings();
    await this.ask({ type: "ready", attempt: this.start.attempt, holdings }, "connect");
    const { fromNs, direct } = await this.ask({ type: "connected", unreachable: await mesh.connect() }, "go");
    if (fromNs !== 0 && !holdings.stopsNs.includes(fromNs))
      throw new Offence("named a checkpoint that was not offered");
    mesh.keepOnly(direct);

    const fetchTraceBlock = (isp: number, block: number): Promise<Float64Array> => this.traceBlock(isp, block);
    const begun = await checkpoints.start(fromNs, fetchTraceBlock);
    if (!begun) return this.tell({ type: "setback" });
    const host: AgentHost = {
      ...through(this.gate, {
        send: (peer, batch) => mesh.send(peer, batch),
        receive: (neighbours) => mesh.receive(neighbours),
      }),
      stop: (stop, rounds) => this.waitAt(stop, rounds, begun.simulation),
      waitSeconds: () => mesh.waitSeconds,
      fetchTraceBlock,
      keepRows: async (batch) => void (await this.ask({ type: "rows", batch }, "kept")),
      breathe: async (progress) => {
        this.tell({ type: "progress", progress });
        await setImmediate();
        if (this.isOver) throw new Error("The attempt is over.");
      },
    };
    const tally = await runTuned(begun.simulation, host, begun.start);
    this.tell({
      type: "done",
      tally,
      usage: usageOfProcess(mesh.waitSeconds),
    });
  }

  private async waitAt(stop: Stop, rounds: number, simulation: Simulation): Promise<Grant> {
    let answer = await this.ask({ type: "stopped", stop }, "grant", "save");
    if (answer.type === "save") {
      const outcome = await this.checkpoints.save(simulation, { atNs: stop.atNs, rounds });
      answer = await this.ask({ type: "saved", outcome }, "grant");
      this.checkpoints.prune();
    }
    const { untilNs, changes = [] } = answer.grant;
    if (untilNs < stop.atNs || changes.some(({ timeNs }) => timeNs < stop.atNs))
      throw new Offence("granted a time in the past");
    return { ...answer.grant, changes: this.role.inside?.translateChanges(changes) ?? changes };
  }

  private async traceBlock(isp: number, block: number): Promise<Float64Array> {
    const { plan, inside } = this.role;
    if (inside) return inside.readTraceBlock(isp, block);
    const { requests } = await this.ask({ type: "need-block", isp, block }, "block");
    const routers = plan.shares.find((share) => share.isp.index === isp)!.routerOwners;
    const isSound = (value: number, at: number): boolean =>
      at % TRACE_STRIDE === TRACE_ROUTER ? routers[value] !== undefined : Number.isFinite(value);
    if (requests.length === 0 || requests.length % TRACE_STRIDE !== 0 || !requests.every(isSound))
      throw new Offence("sent a malformed block of a trace");
    return requests;
  }

  private ask<Type extends ToAgent["type"]>(message: ToCoordinator, ...types: Type[]): Promise<OfType<ToAgent, Type>> {
    const answer = new Deferred<ToAgent>();
    this.awaited.push({ types, answer });
    this.tell(message);
    return answer.promise as Promise<OfType<ToAgent, Type>>;
  }

  private tell(message: ToCoordinator): void {
    if (!this.isOver) this.coordinator.send(controlFrame(this.gate.toCoordinator(message)));
  }

  private fail(error: unknown): void {
    if (this.isOver) return;
    if (error instanceof Offence && error.agent !== undefined) {
      this.tell({ type: "accusation", offender: error.agent, what: error.message });
    } else if (error instanceof Offence) this.onFailure(error);
    else {
      this.tell({
        type: "failed",
        message: printable(describeFault(error)),
        isInputWrong: error instanceof InputError,
      });
      // Otherwise the coordinator tells the operator, with the words that it was sent.
      if (this.gate !== OPEN_GATE) this.onFailure(error);
    }
    this.isOver = true;
  }
}
