import type { IspView } from "../../../contracts/isp-view.js";
import { byIngress, type Demand } from "./demand.js";
import { LinkLoads } from "./link-loads.js";
import { type Allocation, contentsOf, packNearest, packRanked } from "./packing.js";
import type { OptimalParameters } from "./parameters.js";
import { type Infeasible, solveProgramme } from "./programme.js";
import type { Region } from "./region.js";
import { Solver } from "./solver.js";

/** The solver, if the programme may ever be needed. A failure can overload links, and there is no waiting for it then. */
export async function solverFor(isp: IspView, parameters: OptimalParameters): Promise<Solver | undefined> {
  return demandDiffers(isp, parameters) || limitsLinks(isp, parameters) ? Solver.load() : undefined;
}

/** Decides where in a region the objects go, by the method that suits. It never changes once it is made. */
export class Placer {
  /** Whether it takes the routers to differ in what they ask for. */
  readonly byRouter: boolean;
  private readonly limitsLinks: boolean;

  constructor(
    readonly region: Region,
    readonly parameters: OptimalParameters,
    private readonly solver: Solver | undefined,
  ) {
    this.byRouter = demandDiffers(region.isp, parameters);
    this.limitsLinks = limitsLinks(region.isp, parameters);
  }

  /**
   * A first allocation, which settles the objects that get a place: the most popular that fit. A byte of cache saves
   * transit in proportion to its object's popularity, whatever the object's size.
   */
  pack(demand: Demand): Allocation {
    return this.byRouter ? packNearest(this.region, demand, demand.wanted) : packRanked(this.region, demand);
  }

  /** Under like demand the ranked allocation stands, unless it overloads a link. */
  improve(demand: Demand, greedy: Allocation): Allocation | Infeasible {
    if (!this.byRouter && !this.overloads(demand, greedy)) return greedy;
    return solveProgramme(this.region, demand, greedy, this.parameters, this.solver!);
  }

  overloads(demand: Demand, allocation: Allocation): boolean {
    if (!this.limitsLinks) return false;
    return new LinkLoads(this.region, demand, [...allocation.keys()]).overloaded(allocation).length > 0;
  }

  /** The programme's objective: the one-way delay of all the Interests that are deflected in a second. */
  delayNs(demand: Demand, allocation: Allocation): number {
    let delayNs = 0;
    for (const [cache, objects] of contentsOf(allocation)) {
      delayNs += this.region.delayNs(byIngress(demand, objects), cache);
    }
    return delayNs;
  }
}

/** One group has one popularity at all routers. Other ISPs bring their own, which only counters see. */
function demandDiffers({ hasTrace, hasGroups, borders }: IspView, { method, popularity }: OptimalParameters): boolean {
  if (method !== "auto") return method === "programme";
  const carriesOthers = borders.some(({ relation }) => relation === "customer" || relation === "sibling");
  return hasTrace || hasGroups || (popularity === "estimated" && carriesOthers);
}

function limitsLinks({ links, borders }: IspView, { method }: OptimalParameters): boolean {
  return method !== "ranked" && [...links, ...borders].some(({ bitsPerSecond }) => bitsPerSecond !== undefined);
}
