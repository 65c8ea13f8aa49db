// All that leaves a private ISP's agent passes through this file, which docs/running/privacy.md describes. Each field
// that may leave is named here, so one that is added elsewhere stays behind until someone decides otherwise.

import type { Gate } from "../../agent/net/gate.js";
import type { Batch } from "../../agent/sync/batch.js";
import { portReadings } from "../../coordinator/results/readings.js";
import { sumIsp } from "../../coordinator/results/sums.js";
import { RunError } from "../../shared/base/errors.js";
import type { AgentView } from "../../shared/live/view.js";
import type { ToCoordinator } from "../../shared/net/protocol.js";
import type { AgentPlan } from "../../shared/plan/agent-plan.js";
import type { AgentTally } from "../../shared/results/tally.js";

/** A failure's message may name an inner router, a file or a plug-in. */
const UNTOLD = "Its operator has been told why.";

/** What the gate must know of the ISP. */
export interface Guarded {
  plan: AgentPlan;
  disclosesCosts: boolean;
}

export class PrivateGate implements Gate {
  /** Absent until the operator's file has been read. */
  isp: Guarded | undefined = undefined;
  /** The whole tally, of which the coordinator got the sums. */
  keptTally: AgentTally | undefined = undefined;
  /** The longest chain of other agents' events that has reached this one. */
  private othersPathEvents = 0;

  toCoordinator(message: ToCoordinator): ToCoordinator {
    const { type } = message;
    switch (type) {
      case "hello":
        return { type, ...only(message, "port", "wantsRelay", "firstRequestNs") };
      case "ready":
        return { type, attempt: message.attempt, holdings: only(message.holdings, "stopsNs", "damaged", "outdated") };
      case "connected":
        return { type, unreachable: message.unreachable };
      case "stopped": {
        const views = message.stop.views?.map((view) => this.totalsIn(view));
        return {
          type,
          stop: { ...only(message.stop, "atNs", "nextNs", "hasOpenTimers", "hasWork"), ...(views && { views }) },
        };
      }
      case "saved":
        return { type, outcome: message.outcome };
      case "progress":
        return { type, progress: only(message.progress, "nowNs", "requests") };
      case "done":
        this.keptTally = message.tally as AgentTally;
        return {
          type,
          tally: this.sumsOf(this.keptTally),
          usage: only(message.usage, "pid", "waitSeconds", "peakRssBytes"),
        };
      case "setback":
        return { type, peer: message.peer };
      // These words are about what another agent sent.
      case "accusation":
        return { type, ...only(message, "offender", "what") };
      case "declined":
        return { type, reason: UNTOLD };
      case "failed":
        return { type, message: UNTOLD, isInputWrong: false };
      case "need-block":
      case "rows":
        throw new RunError(`A private ISP sends no "${type}". This is a bug in Cachefed.`);
    }
  }

  /** The packets are those on the ISP's links to that neighbour. Its own count of events would tell its load over time. */
  toNeighbour(batch: Batch): Batch {
    return { ...only(batch, "atNs", "firstNs", "packets", "extras"), pathEvents: this.othersPathEvents };
  }

  fromNeighbour({ pathEvents }: Batch): void {
    this.othersPathEvents = Math.max(this.othersPathEvents, pathEvents);
  }

  private get portsToOthers(): number[] {
    return this.isp!.plan.shares[0]!.isp.borders.flatMap(({ relation, port }) => (relation === "transit" ? [] : port));
  }

  /** A live run sees the ISP's running totals, and the Data that it has sent to other ISPs. */
  private totalsIn(view: AgentView): AgentView {
    const { portsToOthers } = this;
    const shown = [...view.ports.keys()].filter((place) => portsToOthers.includes(view.ports[place]!));
    return {
      ...only(view, "agent", "clockNs", "events", "waitSeconds"),
      isps: view.isps.map((totals) =>
        only(
          totals,
          "isp",
          "answered",
          "failed",
          "cacheHits",
          "delayNs",
          "deliveredBytes",
          "transitBytes",
          "peeringBytes",
        ),
      ),
      ports: Int32Array.from(shown, (place) => view.ports[place]!),
      portBytes: Float64Array.from(shown, (place) => view.portBytes[place]!),
      announcements: [],
      routers: [],
      followed: [],
    };
  }

  /** The joint results get the ISP's sums, and the counts at its links to other ISPs. */
  private sumsOf(tally: AgentTally): AgentTally {
    const { plan, disclosesCosts } = this.isp!;
    const { isp } = plan.shares[0]!;
    const readings = portReadings(plan.settings, [tally]);
    const whole = sumIsp(isp, tally.isps, readings, plan.changes);
    const sums = only(
      whole,
      "counts",
      "chr",
      "cf",
      "cer",
      "distinctNames",
      "originSentBytes",
      "drops",
      "control",
      "counters",
    );
    const used = this.portsToOthers.filter((port) => readings.countsAt.has(port));
    return {
      ...only(tally, "distributions", "lastRequestNs", "events", "rounds", "packetsSent"),
      isps: [],
      privateIsp: { isp: isp.index, sums: { ...sums, ...(disclosesCosts && { costs: whole.costs }) } },
      meters: this.portsToOthers.flatMap((port) => readings.meterAt.get(port) ?? []),
      ports: Int32Array.from(used),
      portCounts: used.map((port) => readings.countsAt.get(port)!),
      longestWaitsNs: Float64Array.from(used, (port) => readings.longestWaitNsAt.get(port) ?? 0),
      // Its own events were not part of the chains that it passed on.
      pathEvents: Math.max(tally.events, this.othersPathEvents),
    };
  }
}

function only<Whole extends object, Key extends keyof Whole>(whole: Whole, ...keys: Key[]): Pick<Whole, Key> {
  const part = {} as Pick<Whole, Key>;
  for (const key of keys) if (key in whole) part[key] = whole[key];
  return part;
}
