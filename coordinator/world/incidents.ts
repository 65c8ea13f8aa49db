import { isDeepStrictEqual } from "node:util";
import { KeyError, within } from "../../shared/base/errors.js";
import type { Change } from "../../shared/plan/changes.js";
import type { IspPlan, Settings } from "../../shared/plan/plan.js";
import type { IncidentSpec, Target } from "../../shared/scenario/incidents.js";
import type { PolicyNames } from "../../shared/scenario/policy.js";
import type { IspSpec } from "../../shared/scenario/schema.js";
import { Configuration } from "./configuration.js";
import type { Directory } from "./directory.js";
import { Failures } from "./failures.js";
import type { Fee } from "./match.js";
import { Moves } from "./moves.js";
import type { RouteFinder } from "./routes.js";
import type { WorldIsp } from "./world.js";

export interface IncidentContext {
  isps: readonly WorldIsp[];
  /** Each ISP's settings at the start. */
  specs: readonly IspSpec[];
  settings: Settings;
  policies: PolicyNames;
  directory: Directory;
  finder: RouteFinder;
  isMatch: boolean;
  note(line: string): void;
}

/** Turns a scenario's incidents into changes for the agents. It takes them one at a time, in order, as a live run makes them. */
export class Incidents {
  readonly fees: Fee[] = [];
  private readonly failures: Failures;
  private readonly moves: Moves;
  /** As the incidents so far have left them. */
  private readonly configurations: (Configuration | undefined)[] = [];
  private readonly routes: IspPlan["routes"][];

  constructor(private readonly context: IncidentContext) {
    this.failures = new Failures(context.isps, context.directory);
    this.moves = new Moves(context.finder, context.directory);
    this.routes = context.isps.map(({ plan }) => plan.routes);
  }

  /** An incident that is refused, with a `KeyError`, leaves no trace. */
  changesFor(incident: IncidentSpec, isTrial = false): Change[] {
    if ("down" in incident) return within(["down"], () => this.fail(incident.at, incident.down, true));
    if ("up" in incident) return within(["up"], () => this.fail(incident.at, incident.up, false));
    if ("move" in incident) return this.move(incident.at, incident.move, incident.to);
    if ("fee" in incident) return this.charge(incident);
    return this.reconfigure(incident, isTrial);
  }

  private fail(timeNs: number, target: Target, isDown: boolean): Change[] {
    const { failures } = this;
    const touched = failures.set(target, isDown);
    const outages = touched.map((isp): Change => ({ kind: "outage", timeNs, isp, outage: failures.outageOf(isp) }));
    return [...outages, ...this.converge(timeNs, touched)];
  }

  private move(timeNs: number, what: string, where: string): Change[] {
    const { moves } = this;
    const touched = moves.move(what, where);
    const vacancies = touched.map(
      (isp): Change => ({ kind: "vacancies", timeNs, isp, vacancies: moves.vacanciesOf(isp) }),
    );
    return [...vacancies, ...this.converge(timeNs, touched)];
  }

  /** The new routes of all ISPs, after something has happened inside some of them. */
  private converge(timeNs: number, touched: readonly number[]): Change[] {
    const { failures, moves, context } = this;
    const convergedNs = timeNs + context.settings.forwarding.convergence;
    return context.finder.routes({ health: failures, moved: moves.moved }).routes.flatMap((routes, isp): Change[] => {
      const outage = touched.includes(isp) ? failures.outageOf(isp) : undefined;
      if (!outage && isDeepStrictEqual(routes, this.routes[isp])) return [];
      this.routes[isp] = routes;
      return [{ kind: "routes", timeNs: convergedNs, isp, routes, outage }];
    });
  }

  /** A fee counts in the scores alone, so no agent hears of it. */
  private charge(incident: Extract<IncidentSpec, { fee: number }>): Change[] {
    const { directory, isps, isMatch } = this.context;
    if (!isMatch)
      throw new KeyError(["fee"], "counts only in a match. Remove this event, or give the peering a price.");
    const [payer, payee] = [directory.findIsp(incident.payer, ["payer"]), directory.findIsp(incident.payee, ["payee"])];
    if (!isps[payer]!.plan.borders.some(({ neighbour }) => neighbour === payee))
      throw new KeyError(["payee"], `is not a peer of ${incident.payer}.`);
    this.fees.push({ timeNs: incident.at, payer, payee, monthly: incident.fee });
    return [];
  }

  private reconfigure({ isp: name, ...incident }: Extract<IncidentSpec, { isp: string }>, isTrial: boolean): Change[] {
    const { directory, isps, specs, settings, policies, note } = this.context;
    const isp = directory.findIsp(name, ["isp"]);
    if (isps[isp]!.plan.isPrivate) {
      throw new KeyError(["isp"], `${name} is private. Its operator can put this under events in the ISP's own file.`);
    }
    this.configurations[isp] ??= new Configuration(isps[isp]!, specs[isp]!, settings, policies, note);
    return this.configurations[isp].change(incident, isTrial);
  }
}
