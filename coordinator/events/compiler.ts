import { isDeepStrictEqual } from "node:util";
import type { Change } from "../../shared/changes.js";
import { KeyError, within } from "../../shared/errors.js";
import type { IspPlan, Settings } from "../../shared/plan.js";
import type { PolicyNames } from "../../shared/policy.js";
import type { EventSpec, Target } from "../../shared/scenario/events.js";
import type { IspSpec } from "../../shared/scenario/schema.js";
import type { Directory } from "../world/directory.js";
import type { RoutePlanner } from "../world/routes.js";
import type { WorldIsp } from "../world/world.js";
import { Configuration } from "./configuration.js";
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
  private readonly configurations: (Configuration | undefined)[] = [];
  private readonly routes: IspPlan["routes"][];

  constructor(private readonly context: CompilerContext) {
    this.failures = new Failures(context.isps, context.directory);
    this.routes = context.isps.map(({ plan }) => plan.routes);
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
      if (!outages.has(isp) && isDeepStrictEqual(routes, this.routes[isp])) return;
      this.routes[isp] = routes;
      changes.push({ kind: "routes", timeNs: convergedNs, isp, routes, outage: outages.get(isp) });
    });
    return changes;
  }

  private reconfigure({ isp: name, ...event }: Extract<EventSpec, { isp: string }>): Change[] {
    const { directory, isps, specs, settings, policies } = this.context;
    const isp = directory.findIsp(name, ["isp"]);
    if (isps[isp]!.plan.isPrivate) {
      throw new KeyError(["isp"], `${name} is private. Its operator can put this under events in the ISP's own file.`);
    }
    this.configurations[isp] ??= new Configuration(isps[isp]!, specs[isp]!, settings, policies);
    return this.configurations[isp].change(event);
  }
}
