import { isDeepStrictEqual } from "node:util";
import { within } from "../../shared/base/errors.js";
import type { Change } from "../../shared/plan/changes.js";
import type { CachesPlan, IspPlan, Settings } from "../../shared/plan/plan.js";
import type { ReconfigurationSpec } from "../../shared/scenario/incidents.js";
import type { PolicyNames } from "../../shared/scenario/policy.js";
import { choose, type PolicyChoice } from "../../shared/scenario/policy.js";
import type { IspSpec } from "../../shared/scenario/schema.js";
import { withDefaults } from "../input/scenario/defaults.js";
import { planCaches } from "./caches.js";
import { DemandHistory } from "./demand-changes.js";
import { planPreloads } from "./preloads.js";
import { planScheme } from "./scheme.js";
import type { IspMap, WorldIsp } from "./world.js";

/** One ISP's caches, scheme and demand, as the incidents so far have left them. */
export class Configuration {
  private readonly map: IspMap;
  private plan: IspPlan;
  private demand: DemandHistory;
  private readonly trace: WorldIsp["trace"];

  constructor(
    { map, plan, trace }: WorldIsp,
    private spec: IspSpec,
    private readonly settings: Settings,
    private readonly policies: PolicyNames,
    private readonly note: (line: string) => void,
  ) {
    this.map = map;
    this.trace = trace;
    this.plan = plan;
    this.demand = new DemandHistory(map, settings, spec.demand, plan.demand);
  }

  /** An incident that is refused, with a `KeyError`, leaves no trace. Nor does a trial. */
  change({ at: timeNs, ...changed }: ReconfigurationSpec, isTrial = false): Change[] {
    const { map, settings, policies } = this;
    const spec = withDefaults<IspSpec>(this.spec, changed);
    const plan = { ...this.plan };
    const isp = plan.index;
    const changes: Change[] = [];
    let { demand } = this;
    if (changed.demand) {
      const [after, change] = within(["demand"], () => this.demand.after(changed.demand!));
      demand = after;
      plan.demand = after.plan;
      changes.push({ ...change, timeNs, isp });
    }
    if (changed.cache) plan.caches = within(["cache"], () => planCaches(spec.cache, map, settings, this.trace));
    const { scheme } = within(changed.scheme ? ["scheme"] : [], () =>
      planScheme(spec.scheme, plan, settings, policies),
    );
    plan.scheme = scheme;
    // Only the incident that names a preload carries it out.
    const preloads = within(["cache", "preload"], () => planPreloads(changed.cache, plan, map, settings, this.note));
    if (scheme && !preloads && this.onlyAdjusts(scheme, plan.caches))
      changes.push({ kind: "parameters", timeNs, isp, scheme });
    else if (changed.cache || changed.scheme)
      changes.push({ kind: "equipment", timeNs, isp, caches: plan.caches, scheme, ...(preloads && { preloads }) });
    if (isTrial) return changes;
    this.spec = spec;
    this.demand = demand;
    this.plan = plan;
    return changes;
  }

  /** Whether something changes, and nothing but what the running scheme can take in. */
  private onlyAdjusts(scheme: PolicyChoice, caches: CachesPlan): boolean {
    if (this.plan.scheme?.type !== scheme.type || !isDeepStrictEqual(caches, this.plan.caches)) return false;
    const [{ adjustable = [] }, after] = choose(this.policies.scheme, scheme);
    const [, before] = choose(this.policies.scheme, this.plan.scheme);
    const changed = Object.keys({ ...before, ...after }).filter((key) => !isDeepStrictEqual(before[key], after[key]));
    return changed.length > 0 && changed.every((key) => adjustable.includes(key));
  }
}

/** The changes of a list of incidents, taken in order of time and then as listed. */
export function changesInOrder<Incident extends { at: number }>(
  incidents: readonly Incident[],
  changesFor: (incident: Incident) => Change[],
): Change[] {
  return [...incidents.entries()]
    .sort(([, a], [, b]) => a.at - b.at)
    .flatMap(([place, incident]) => within(["events", place], () => changesFor(incident)));
}
