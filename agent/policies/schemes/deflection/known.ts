import { InputError } from "../../../../shared/base/errors.js";
import type { IspView } from "../../../contracts/isp-view.js";
import type { Named } from "../../../contracts/placement.js";
import type { Homes, Scheme, SchemeRouter } from "../../../contracts/scheme.js";
import { type Demand, demandAt } from "./demand.js";
import { cacheOf, type Directory, directoryOf, routeOf, type Table, tableOf } from "./directory.js";
import { storedPackets } from "./objects.js";
import { oncePerRoutes } from "./once-per-routes.js";
import type { OptimalParameters } from "./parameters.js";
import { Placer } from "./placer.js";
import { Region } from "./region.js";
import type { Solver } from "./solver.js";

export interface KnownSetup {
  isp: IspView;
  parameters: OptimalParameters;
  solver: Solver | undefined;
  demand: Demand;
}

/** By router. With a fault, the directory ignores the links' bandwidths. */
function directoriesOf(setup: KnownSetup): { directory: Directory; firstRouter: number; fault?: string }[] {
  return Region.forEachRouter(setup.isp, (region) => {
    const { firstRouter } = region;
    const placer = new Placer(region, setup.parameters, setup.solver);
    const demand = demandAt(setup.demand, region.routers);
    const greedy = placer.pack(demand);
    const best = placer.improve(demand, greedy);
    if ("fault" in best) return { directory: directoryOf(greedy), firstRouter, fault: best.fault };
    return { directory: directoryOf(best), firstRouter };
  });
}

export function knownHomes(setup: KnownSetup): Homes {
  const { directory } = oncePerRoutes(setup, directoriesOf)[0]!;
  return ({ object }) => cacheOf(directory, object);
}

/** A router that has the placement from the operator's knowledge of demand and routes, and so needs no message. */
export class KnownPlacement implements Scheme {
  private directory: Directory = { objects: [], caches: [] };

  constructor(
    private readonly router: SchemeRouter,
    private readonly setup: KnownSetup,
  ) {}

  start(): void {
    const { router } = this;
    const { directory, fault, firstRouter } = oncePerRoutes(this.setup, directoriesOf)[router.index]!;
    if (fault !== undefined) {
      if (router.nowNs === 0) throw new InputError(`optimal cannot place the objects of ${router.isp.name}: ${fault}`);
      // A failure in mid-run is no mistake in the scenario, so the run goes on.
      if (router.index === firstRouter) router.count("infeasiblePlacements");
    }
    this.directory = directory;
    for (const packet of storedPackets(router)) if (!this.shouldStore(packet)) router.store!.drop(packet.name);
  }

  route({ object }: Named): number {
    return routeOf(this.directory, object);
  }

  shouldStore({ object }: Named): boolean {
    return cacheOf(this.directory, object) === this.router.index;
  }

  table(most: number): Table {
    return tableOf(this.directory, this.router.isp, most);
  }
}
