import { InputError, KeyError } from "../../../shared/base/errors.js";
import type { Change, Outage } from "../../../shared/plan/changes.js";
import type { IspPlan } from "../../../shared/plan/plan.js";
import { parseValue } from "../../../shared/scenario/fields.js";
import { incidentSchema } from "../../../shared/scenario/incidents.js";
import type { PolicyChoice, PolicyNames } from "../../../shared/scenario/policy.js";
import type { LoadedScenario } from "../../world/load.js";
import { listedPartners, takesPartners } from "../../world/partners.js";

/** An incident as a scenario writes it. */
export type WrittenIncident = Record<string, unknown>;

/**
 * The incidents of a live run, in the order in which they were turned into changes, and the state that they have left.
 * That order is also one of time, so a scenario that lists them gives its agents the very same changes.
 */
export class Script {
  readonly incidents: WrittenIncident[] = [];
  readonly plans: IspPlan[];
  readonly outages: (Outage | undefined)[] = [];
  /** Each ISP's schemes that have had partners, the latest first. Their parameters outlast a spell under another. */
  readonly sharedUnder: PolicyChoice[][] = [];
  private readonly schema: ReturnType<typeof incidentSchema>;
  /** The scenario's own incidents that are still to come, the next one last. */
  private readonly upcoming: { atNs: number; incident: WrittenIncident }[];
  private readonly changes: Change[] = [];

  constructor(
    readonly loaded: LoadedScenario,
    readonly policies: PolicyNames,
  ) {
    const written = loaded.document.value.events as WrittenIncident[];
    this.schema = incidentSchema(policies);
    this.plans = loaded.world.isps.map(({ plan }) => plan);
    this.upcoming = loaded.scenario.events
      .map(({ at }, place) => ({ atNs: at, incident: written[place]! }))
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

  takesPartners(scheme: string | undefined): boolean {
    return takesPartners(scheme, this.policies);
  }

  partnersOf(isp: number): number[] {
    return listedPartners(this.plans[isp]!, this.policies);
  }

  /** Refuses a wrong incident with an `InputError`, and then leaves no trace. */
  add(atNs: number, what: WrittenIncident): void {
    const incident = stamped(atNs, what);
    for (const change of this.changesFor(incident, false)) this.apply(change);
    this.incidents.push(incident);
  }

  /** Why a change of an ISP's caches or scheme would be refused, if it would. */
  refusalOf(atNs: number, what: WrittenIncident): string | undefined {
    try {
      this.trial(atNs, what);
      return undefined;
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  }

  /** What a change of an ISP's caches or scheme would come to. It leaves no trace. */
  trial(atNs: number, what: WrittenIncident): Change[] {
    return this.changesFor(stamped(atNs, what), true);
  }

  /** An ISP's scheme of this type with these lists of peers, and the other parameters that it last had. */
  schemeWith(isp: number, type: string, lists: Record<string, readonly number[]>): WrittenIncident {
    const named = Object.entries(lists).map(([key, peers]) => [
      key,
      peers.length > 0 ? peers.map((peer) => this.plans[peer]!.name) : "none",
    ]);
    const earlier = this.sharedUnder[isp]!.find((scheme) => scheme.type === type);
    return { type, ...earlier?.parameters, ...Object.fromEntries(named) };
  }

  /** Takes out those of the scenario's own incidents that lie before the time. */
  takeDue(beforeNs: number): { atNs: number; incident: WrittenIncident }[] {
    const later = this.upcoming.findLastIndex(({ atNs }) => atNs >= beforeNs);
    return this.upcoming.splice(later + 1).reverse();
  }

  takeChanges(): Change[] {
    return this.changes.splice(0);
  }

  /** The incidents that would stop all drawn demand. A trace and a private ISP's demand can only be played out. */
  endings(atNs: number): WrittenIncident[] {
    return this.plans.flatMap(({ name, demand, scheme }): WrittenIncident[] => {
      if (!demand || demand.kind === "trace") return [];
      // A scheme may refuse an ISP without demand. One with partners must go on serving them.
      const dropsScheme = scheme !== undefined && !this.takesPartners(scheme.type);
      return [stamped(atNs, { isp: name, demand: "none", ...(dropsScheme && { scheme: "none" }) })];
    });
  }

  private changesFor(incident: WrittenIncident, isTrial: boolean): Change[] {
    const parsed = parseValue(this.schema, incident);
    if (!parsed.success) throw new InputError(parsed.error.issues[0]!.message);
    try {
      return this.loaded.world.changesFor(parsed.data, isTrial);
    } catch (error) {
      throw error instanceof KeyError ? new InputError(error.problem) : error;
    }
  }

  private apply(change: Change): void {
    const { isp } = change;
    const plan = this.plans[isp]!;
    this.changes.push(change);
    this.loaded.world.changes.push(change);
    if (change.kind === "outage") this.outages[isp] = change.outage;
    else if (change.kind === "demand") this.plans[isp] = { ...plan, demand: change.demand };
    else if (change.kind === "equipment") this.plans[isp] = { ...plan, caches: change.caches, scheme: change.scheme };
    else if (change.kind === "parameters") this.plans[isp] = { ...plan, scheme: change.scheme };
    this.rememberSharing(this.plans[isp]!);
  }

  private rememberSharing({ index, scheme }: IspPlan): void {
    const others = (this.sharedUnder[index] ?? []).filter(({ type }) => type !== scheme?.type);
    this.sharedUnder[index] = scheme && this.takesPartners(scheme.type) ? [scheme, ...others] : others;
  }
}

function stamped(atNs: number, { at: _, ...what }: WrittenIncident): WrittenIncident {
  return { at: `${atNs}ns`, ...what };
}
