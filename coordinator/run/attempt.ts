import { Deferred } from "../../shared/base/deferred.js";
import { Offence } from "../../shared/base/offence.js";
import type { Execution, RunControl } from "../../shared/net/execution.js";
import { setAgent } from "../../shared/net/frames.js";
import type { OfType, ToAgent, ToCoordinator } from "../../shared/net/protocol.js";
import { isPrivate, neighboursOf } from "../../shared/plan/agent-plan.js";
import { withEndOfTimers } from "../../shared/plan/end-of-timers.js";
import { type Grant, type Stop, TO_THE_END } from "../../shared/plan/stops.js";
import { ROW_FIELDS } from "../../shared/results/rows.js";
import { directLinks, pairOf } from "./pairs.js";
import type { Seat } from "./seat.js";
import { checkedTally } from "./tally-check.js";

type Answer = ToCoordinator["type"];

/** One attempt at a run, with all seats filled: from a checkpoint or from time 0, to the end or to a loss. */
export class Attempt {
  private isOver = false;
  /** Until an agent says that it is ready for this attempt, what it sends belongs to an earlier one. */
  private readonly ready = new Set<number>();
  private awaited: { type: Answer; answers: Map<number, ToCoordinator>; all: Deferred } | undefined = undefined;
  /** For each agent, how many batches it has sent to each neighbour that it has no direct link to. */
  private relayed: Map<number, number>[] = [];

  /** `brokenPairs` are not tried directly. */
  constructor(
    private readonly number: number,
    private readonly seats: readonly Seat[],
    private readonly brokenPairs: ReadonlySet<number>,
    private readonly control: RunControl,
  ) {}

  /** It never settles once the attempt is abandoned. */
  async run(): Promise<Omit<Execution, "recoveries">> {
    const { checkpointing } = this.control;
    const holders = this.seats.map((seat) => seat.holder!);
    const neighbours = this.seats.map(({ plan }) => neighboursOf(plan));
    const peers = directLinks(holders, neighbours, this.brokenPairs);
    const firstRequestsNs = holders.flatMap(({ hello }, agent) =>
      isPrivate(this.seats[agent]!.plan) ? (hello!.firstRequestNs ?? 0) : [],
    );
    const measuring = firstRequestsNs.length > 0 ? this.control.settleMeasuring(firstRequestsNs) : undefined;
    const start = { type: "start", attempt: this.number, measuring } as const;
    const ready = await this.ask("ready", (agent) => ({ ...start, peers: peers[agent]! }));
    const connected = await this.ask("connected", () => ({ type: "connect" }));
    const failed = new Set(connected.flatMap(({ unreachable }, agent) => unreachable.map((to) => pairOf(agent, to))));
    const direct = peers.map((own, agent) => own.map((to) => to.agent).filter((to) => !failed.has(pairOf(agent, to))));
    this.openRelay(neighbours.map((own, agent) => own.filter((to) => !direct[agent]!.includes(to))));

    const fromNs = checkpointing?.chooseStart(ready.map(({ holdings }) => holdings)) ?? 0;
    if (!checkpointing && this.number > 0) this.control.onNews?.("The run starts again from time 0.");
    let stops = await this.ask("stopped", (agent) => ({ type: "go", fromNs, direct: direct[agent]! }));
    const startedAt = performance.now();
    const grantAt = withEndOfTimers(this.seats[0]!.plan.settings.durationNs, (stop) => this.grantAt(stop));
    for (let atNs = fromNs; ; ) {
      // The last answers can come just before a loss.
      if (this.isOver) await new Deferred().promise;
      const grant = await grantAt(
        commonStop(
          stops.map(({ stop }) => stop),
          atNs,
        ),
      );
      const granting = (agent: number): ToAgent => ({ type: "grant", grant: this.shareOf(grant, agent) });
      atNs = grant.untilNs;
      if (atNs < Number.POSITIVE_INFINITY) stops = await this.ask("stopped", granting);
      else {
        const done = await this.ask("done", granting);
        return {
          tallies: done.map(({ tally }) => tally as Execution["tallies"][number]),
          usages: done.map(({ usage }) => usage),
          simulateSeconds: (performance.now() - startedAt) / 1000,
        };
      }
    }
  }

  abandon(): void {
    this.isOver = true;
  }

  includes(agent: number): boolean {
    return this.ready.has(agent);
  }

  hear(agent: number, message: ToCoordinator): void {
    if (message.type === "ready" && message.attempt === this.number) this.ready.add(agent);
    if (!this.includes(agent)) return;
    const seat = this.seats[agent]!;
    if (message.type === "progress") this.control.onProgress(agent, message.progress);
    else if (message.type === "need-block") {
      const demand = seat.plan.shares.find(({ isp }) => isp.index === message.isp)?.isp.demand;
      if (demand?.kind !== "trace" || message.block >= demand.blocks)
        throw new Offence("asked for a block of a trace that is not its own");
      seat.send({ type: "block", requests: this.control.readTraceBlock(message.isp, message.block) });
    } else if (message.type === "rows") {
      const { kind, values } = message.batch;
      if (!seat.plan.recording?.kinds.includes(kind) || values.length % ROW_FIELDS[kind].length !== 0)
        throw new Offence("sent rows that were not asked for");
      this.control.keepRows!(agent, message.batch);
      seat.send({ type: "kept" });
    } else {
      const { awaited } = this;
      if (awaited?.type !== message.type || awaited.answers.has(agent))
        throw new Offence(`sent "${message.type}" out of turn`);
      if (message.type === "done") checkedTally(message.tally, seat.plan);
      if (awaited.answers.set(agent, message).size === this.seats.length) awaited.all.resolve();
    }
  }

  /** Passes a batch on, under the name of the seat that it came from. */
  relay(from: number, to: number, frame: Buffer): void {
    if (!this.includes(from)) return;
    const sent = this.relayed[from]?.get(to);
    if (sent === undefined) throw new Offence("sent a batch by a way that it was not given");
    // An agent needs the other's batch before its own next. So nothing piles up here for one that is busy.
    if (sent > this.relayed[to]!.get(from)!) throw new Offence("sent a batch out of turn");
    this.relayed[from]!.set(to, sent + 1);
    setAgent(frame, from);
    this.seats[to]!.holder!.link.send(frame);
  }

  private openRelay(unreached: readonly number[][]): void {
    this.relayed = unreached.map((own) => new Map(own.map((to) => [to, 0])));
    const pairs = unreached.flatMap((own, agent) => own.filter((to) => to > agent).map((to) => [agent, to]));
    if (pairs.length === 0) return;
    const named = pairs.map(([a, b]) => `${a! + 1} and ${b! + 1}`).join(", ");
    this.control.onNews?.(
      `Relayed through the coordinator: ${pairs.length > 6 ? `${pairs.length} pairs of agents` : `agents ${named}`}.`,
    );
  }

  private async grantAt(stop: Stop): Promise<Grant> {
    const { control } = this;
    if (!control.checkpointing) return control.onStop?.(stop) ?? TO_THE_END;
    return control.checkpointing.atStop(stop, async () =>
      (await this.ask("saved", () => ({ type: "save" }))).map(({ outcome }) => outcome),
    );
  }

  /** An agent learns of no change to an ISP that it has no part in. */
  private shareOf(grant: Grant, agent: number): Grant {
    const { shares } = this.seats[agent]!.plan;
    return { ...grant, changes: grant.changes?.filter(({ isp }) => shares.some((share) => share.isp.index === isp)) };
  }

  /** Sends each agent a message, and gives their answers. */
  private async ask<Type extends Answer>(
    type: Type,
    messageFor: (agent: number) => ToAgent,
  ): Promise<OfType<ToCoordinator, Type>[]> {
    const awaited = { type, answers: new Map<number, ToCoordinator>(), all: new Deferred() };
    this.awaited = awaited;
    if (!this.isOver) for (const [agent, seat] of this.seats.entries()) seat.send(messageFor(agent));
    await awaited.all.promise;
    return this.seats.map((_, agent) => awaited.answers.get(agent) as OfType<ToCoordinator, Type>);
  }
}

/** One stop of all agents, from each one's own. */
export function commonStop(stops: readonly Stop[], atNs: number): Stop {
  const astray = stops.findIndex((stop) => stop.atNs !== atNs || stop.nextNs < atNs);
  if (astray >= 0) throw new Offence("stopped at another time than it was granted", astray);
  const impostor = stops.findIndex(({ views }, agent) => views?.some((view) => view.agent !== agent));
  if (impostor >= 0) throw new Offence("sent a view under another agent's name", impostor);
  return {
    atNs,
    nextNs: Math.min(...stops.map(({ nextNs }) => nextNs)),
    hasOpenTimers: stops.some(({ hasOpenTimers }) => hasOpenTimers),
    hasWork: stops.some(({ hasWork }) => hasWork),
    views: stops.flatMap(({ views }) => views ?? []),
  };
}
