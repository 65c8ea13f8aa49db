import { InputError } from "../../../shared/errors.js";
import type { Named } from "../../placement/placement.js";
import type { IspView } from "../isp-view.js";
import type { Scheme, SchemeRouter } from "../scheme.js";
import { entriesOf } from "./caches.js";
import { cacheOf, type Directory, directoryOf, routeOf, type Table, tableOf } from "./directory.js";
import { knownDemand } from "./known-demand.js";
import { objectOf } from "./objects.js";
import type { OptimalParameters } from "./parameters.js";
import { Planner } from "./planner.js";
import { Region } from "./region.js";

export interface KnownSetup {
  popularity: "known";
  regionOf: Int32Array;
  /** With a fault, the directory ignores the links' bandwidths. */
  plans: { directory: Directory; firstRouter: number; fault?: string }[];
}

export async function setUpKnown(parameters: OptimalParameters, isp: IspView): Promise<KnownSetup> {
  const { regions, regionOf } = Region.split(isp);
  const plans: KnownSetup["plans"] = [];
  for (const region of regions) {
    const { firstRouter } = region;
    const planner = new Planner(region, parameters);
    const demand = await knownDemand(region);
    const greedy = planner.pack(demand);
    const best = planner.improve(demand, greedy, await planner.solverFor({ demand, greedy }));
    if ("fault" in best) plans.push({ directory: directoryOf(greedy), firstRouter, fault: best.fault });
    else plans.push({ directory: directoryOf(best), firstRouter });
  }
  return { popularity: "known", regionOf, plans };
}

/** A router that was configured with the placement before the run, and so needs no message. */
export class KnownPlacement implements Scheme {
  constructor(
    private readonly router: SchemeRouter,
    private readonly setup: KnownSetup,
  ) {}

  start(): void {
    const { router } = this;
    const { directory, fault, firstRouter } = this.plan;
    if (fault !== undefined) {
      if (router.nowNs === 0) throw new InputError(`optimal cannot place the objects of ${router.isp.name}: ${fault}`);
      // A failure in mid-run is no mistake in the scenario, so the run goes on.
      if (router.index === firstRouter) router.count("infeasiblePlacements");
    }
    for (const { name } of entriesOf(router)) {
      if (cacheOf(directory, objectOf(router.isp, name)) !== router.index) router.store!.drop(name);
    }
  }

  route({ object }: Named): number {
    return routeOf(this.plan.directory, object);
  }

  shouldStore({ object }: Named): boolean {
    return cacheOf(this.plan.directory, object) === this.router.index;
  }

  table(most: number): Table {
    return tableOf(this.plan.directory, this.router.isp, most);
  }

  private get plan(): KnownSetup["plans"][number] {
    return this.setup.plans[this.setup.regionOf[this.router.index]!]!;
  }
}
