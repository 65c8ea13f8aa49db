import { KeyError, suggest, within } from "../../shared/base/errors.js";
import type { Change } from "../../shared/plan/changes.js";
import type { Settings } from "../../shared/plan/plan.js";
import { type DemandSpec, type GroupSpec, MOST_GROUPS } from "../../shared/scenario/demand.js";
import type { IspSpec } from "../../shared/scenario/schema.js";
import { type DemandPlan, groupsOf, type SyntheticDemandPlan } from "../../shared/scenario/workload.js";
import { withDefaults } from "../input/scenario/defaults.js";
import { grouped } from "./demand.js";
import { planDrawnDemand } from "./drawn-demand.js";
import type { IspMap } from "./world.js";

type Wanted = NonNullable<IspSpec["demand"]>;

/** An ISP's demand, as the incidents so far have left it. A change makes a new one, so a refusal leaves no trace. */
export class DemandHistory {
  constructor(
    private readonly map: IspMap,
    private readonly settings: Settings,
    private readonly spec: IspSpec["demand"],
    readonly plan: DemandPlan | undefined,
    /** Every group that it has had, and whether that has been a closed loop. */
    private readonly past: ReadonlyMap<string | undefined, boolean> = withGroups(new Map(), plan),
  ) {}

  /** A list changes or adds the groups that it names, and a mapping changes all that there are. */
  after(given: Wanted): [DemandHistory, Omit<Extract<Change, { kind: "demand" }>, "timeNs" | "isp">] {
    const { map, settings, past } = this;
    const merged = withDefaults<IspSpec>({ demand: this.spec }, { demand: given }).demand!;
    if (this.plan?.kind === "trace" || (typeof merged === "object" && "trace" in merged))
      throw new KeyError([], "a trace cannot be changed or started during a run. Edit the trace instead.");
    if (merged === "none")
      return [new DemandHistory(map, settings, merged, undefined, past), { kind: "demand", demand: undefined }];
    if (past.size > 0 && past.has(undefined) === Array.isArray(merged))
      throw new KeyError([], past.has(undefined) ? HAS_NO_GROUPS : HAS_GROUPS);
    if (!Array.isArray(merged)) {
      const demand = this.planned(merged);
      return [new DemandHistory(map, settings, merged, demand, withGroups(past, demand)), { kind: "demand", demand }];
    }

    const isUnchanged = ({ name }: { name?: string | undefined }): boolean =>
      merged.every((group) => group.name !== name);
    const kept = groupsOf(this.plan).filter(isUnchanged);
    const changed = merged.map((group, place) =>
      within(Array.isArray(given) ? [place] : [], () => this.planned(group)),
    );
    const demand = grouped([...kept, ...changed]);
    const all = withGroups(past, demand);
    if (all.size > MOST_GROUPS) throw new KeyError([], `takes ${map.name} past ${MOST_GROUPS} groups. Reuse a name.`);
    const spec = [...(Array.isArray(this.spec) ? this.spec.filter(isUnchanged) : []), ...merged];
    const unchanged = kept.map(({ name }) => name!);
    return [new DemandHistory(map, settings, spec, demand, all), { kind: "demand", demand, unchanged }];
  }

  private planned(spec: DemandSpec | GroupSpec): SyntheticDemandPlan {
    const present = groupsOf(this.plan).flatMap(({ name }) => name ?? []);
    if (
      "name" in spec &&
      present.length > 0 &&
      !present.includes(spec.name) &&
      (spec.rate ?? spec.think) === undefined
    ) {
      const lack = `${this.map.name} has no group "${spec.name}" at that time, and a new one needs a rate or think.`;
      throw new KeyError(["name"], `${lack} ${suggest(spec.name, present)}`);
    }
    const plan = planDrawnDemand(spec, this.map, this.settings);
    if (!this.past.get(plan.name) || plan.requests === Number.POSITIVE_INFINITY || plan.requests === 0) return plan;
    throw new KeyError(
      [],
      "cannot change a closed loop (demand with think) that has a total of requests. " +
        "Remove its requests, and let its end or run.duration stop it.",
    );
  }
}

const HAS_NO_GROUPS =
  "is a list of groups, but the ISP's earlier demand has no groups. Write that demand as a list of groups too.";
const HAS_GROUPS =
  "has no group to change, as the ISP's groups were stopped. Write a list of groups, with their names.";

function withGroups(
  past: ReadonlyMap<string | undefined, boolean>,
  demand: DemandPlan | undefined,
): Map<string | undefined, boolean> {
  const all = new Map(past);
  for (const { name, think } of groupsOf(demand)) all.set(name, all.get(name) || think !== undefined);
  return all;
}

/** Whether any of these has a closed loop. They are ISPs' settings, and incidents. */
export function hasClosedLoops(entries: readonly object[]): boolean {
  const demands = entries.flatMap((entry) => ("demand" in entry ? entry.demand : []));
  return demands.some((demand) => typeof demand === "object" && demand !== null && "think" in demand);
}
