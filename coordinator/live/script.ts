import type { Change, Outage } from "../../shared/changes.js";
import { InputError, KeyError } from "../../shared/errors.js";
import type { IspPlan } from "../../shared/plan.js";
import type { PolicyChoice, PolicyNames } from "../../shared/policy.js";
import { eventSchema } from "../../shared/scenario/events.js";
import { parseValue } from "../../shared/scenario/fields.js";
import type { LoadedScenario } from "../scenario/load.js";
import { SHARING } from "./equipment.js";

/** An event as a scenario writes it. */
export type WrittenEvent = Record<string, unknown>;

/**
 * The events of a live run, in the order in which they were compiled, and the state that they have left.
 * That order is also one of time, so a scenario that lists them gives its agents the very same changes.
 */
export class Script {
  readonly events: WrittenEvent[] = [];
  readonly plans: IspPlan[];
  readonly outages: (Outage | undefined)[] = [];
  /** Each ISP's latest parameters for sharing, which outlast a spell under another scheme. */
  readonly sharingParameters: (PolicyChoice["parameters"] | undefined)[] = [];
  private readonly schema: ReturnType<typeof eventSchema>;
  /** The scenario's own events that are still to come, the next one last. */
  private readonly upcoming: { atNs: number; event: WrittenEvent }[];
  private readonly changes: Change[] = [];

  constructor(
    private readonly loaded: LoadedScenario,
    policies: PolicyNames,
  ) {
    const written = loaded.document.value.events as WrittenEvent[];
    this.schema = eventSchema(policies);
    this.plans = loaded.world.isps.map(({ plan }) => plan);
    this.upcoming = loaded.scenario.events
      .map(({ at }, place) => ({ atNs: at, event: written[place]! }))
      .sort((a, b) => a.atNs - b.atNs)
      .reverse();
    for (const plan of this.plans) this.rememberSharing(plan);
  }

  get hasUpcoming(): boolean {
    return this.upcoming.length > 0;
  }

  get hasChanges(): boolean {
    return this.changes.length > 0;
  }

  /** Refuses a wrong event with an `InputError`, and then leaves no trace. */
  add(atNs: number, what: WrittenEvent): void {
    const event = stamped(atNs, what);
    const parsed = parseValue(this.schema, event);
    if (!parsed.success) throw new InputError(parsed.error.issues[0]!.message);
    try {
      for (const change of this.loaded.world.compileEvent(parsed.data)) this.apply(change);
    } catch (error) {
      throw error instanceof KeyError ? new InputError(error.problem) : error;
    }
    this.events.push(event);
  }

  /** Takes out those of the scenario's own events that lie before the time. */
  takeDue(beforeNs: number): { atNs: number; event: WrittenEvent }[] {
    const later = this.upcoming.findLastIndex(({ atNs }) => atNs >= beforeNs);
    return this.upcoming.splice(later + 1).reverse();
  }

  takeChanges(): Change[] {
    return this.changes.splice(0);
  }

  /** The events that would stop all drawn demand. A trace and a private ISP's demand can only be played out. */
  endings(atNs: number): WrittenEvent[] {
    return this.plans.flatMap(({ name, demand, scheme }): WrittenEvent[] => {
      if (demand?.kind !== "synthetic") return [];
      // A scheme may refuse an ISP without demand. Sharing does not, and must go on serving its partners.
      const dropsScheme = scheme !== undefined && scheme.type !== SHARING;
      return [stamped(atNs, { isp: name, demand: "none", ...(dropsScheme && { scheme: "none" }) })];
    });
  }

  private apply(change: Change): void {
    const { isp } = change;
    const plan = this.plans[isp]!;
    this.changes.push(change);
    if (change.kind === "outage") this.outages[isp] = change.outage;
    else if (change.kind === "demand") this.plans[isp] = { ...plan, demand: change.demand };
    else if (change.kind === "equipment") this.plans[isp] = { ...plan, caches: change.caches, scheme: change.scheme };
    this.rememberSharing(this.plans[isp]!);
  }

  private rememberSharing({ index, scheme }: IspPlan): void {
    if (scheme?.type === SHARING) this.sharingParameters[index] = scheme.parameters;
  }
}

function stamped(atNs: number, { at: _, ...what }: WrittenEvent): WrittenEvent {
  return { at: `${atNs}ns`, ...what };
}
