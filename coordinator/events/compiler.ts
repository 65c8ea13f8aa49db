import { isDeepStrictEqual } from "node:util";
import type { Change } from "../../shared/changes.js";
import { KeyError, within } from "../../shared/errors.js";
import type { IspPlan, Settings } from "../../shared/plan.js";
import type { PolicyNames } from "../../shared/policy.js";
import type { EventSpec, Target } from "../../shared/scenario/events.js";
import type { IspSpec } from "../../shared/scenario/schema.js";
import { withDefaults } from "../scenario/defaults.js";
import { planCaches } from "../world/caches.js";
import { planDrawnDemand } from "../world/demand.js";
import type { Directory } from "../world/directory.js";
import type { RoutePlanner } from "../world/routes.js";
import { planScheme } from "../world/scheme.js";
import type { WorldIsp } from "../world/world.js";
import { Failures } from "./failures.js";

export interface CompilerContext {
  isps: readonly WorldIsp[];
  /** Each ISP's settings at the start. */
  specs: readonly IspSpec[];
  settings: Settings;
  policies: PolicyNames;
  directory: Directory;
  planner: RoutePlanner;
}

/** Turns a scenario's events into changes for the agents. It takes them one at a time, in order, as a live run makes them. */
export class EventCompiler {
  private readonly failures: Failures;
  /** As the events so far have left them. */
  private readonly specs: IspSpec[];
  private readonly plans: IspPlan[];

  constructor(private readonly context: CompilerContext) {
    this.failures = new Failures(context.isps, context.directory);
    this.specs = [...context.specs];
    this.plans = context.isps.map(({ plan }) => plan);
  }

  /** An event that is refused, with a `KeyError`, leaves no trace. */
  compile(event: EventSpec): Change[] {
    if ("down" in event) return within(["down"], () => this.fail(event.at, event.down, true));
    if ("up" in event) return within(["up"], () => this.fail(event.at, event.up, false));
    return this.reconfigure(event);
  }

  private fail(timeNs: number, target: Target, isDown: boolean): Change[] {
    const { failures, context } = this;
    const outages = new Map(failures.set(target, isDown).map((isp) => [isp, failures.outageOf(isp)]));
    const changes = [...outages].map(([isp, outage]): Change => ({ kind: "outage", timeNs, isp, outage }));
    const convergedNs = timeNs + context.settings.forwarding.convergence;
    context.planner.routes(failures).routes.forEach((routes, isp) => {
      if (!outages.has(isp) && isDeepStrictEqual(routes, this.plans[isp]!.routes)) return;
      this.plans[isp] = { ...this.plans[isp]!, routes };
      changes.push({ kind: "routes", timeNs: convergedNs, isp, routes, outage: outages.get(isp) });
    });
    return changes;
  }

  private reconfigure({ at: timeNs, isp: name, ...changed }: Extract<EventSpec, { isp: string }>): Change[] {
    const { directory, isps, settings, policies } = this.context;
    const isp = directory.findIsp(name, ["isp"]);
    const { map } = isps[isp]!;
    const spec = withDefaults<IspSpec>(this.specs[isp]!, changed);
    const plan = { ...this.plans[isp]! };
    const changes: Change[] = [];
    if (changed.demand) {
      const { demand: wanted } = spec;
      if (plan.demand?.kind === "trace" || (typeof wanted === "object" && wanted.trace !== undefined)) {
        throw new KeyError(["demand"], "a trace cannot be changed or started during a run. Edit the trace instead.");
      }
      const demand =
        typeof wanted === "object" ? within(["demand"], () => planDrawnDemand(wanted, map, settings).plan) : undefined;
      plan.demand = demand;
      changes.push({ kind: "demand", timeNs, isp, demand });
    }
    if (changed.cache) plan.caches = within(["cache"], () => planCaches(spec.cache, map, settings));
    const { scheme } = within(changed.scheme ? ["scheme"] : [], () =>
      planScheme(spec.scheme, plan, settings, policies),
    );
    if (changed.cache || changed.scheme) changes.push({ kind: "equipment", timeNs, isp, caches: plan.caches, scheme });
    this.specs[isp] = spec;
    this.plans[isp] = plan;
    return changes;
  }
}
