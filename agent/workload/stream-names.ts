import type { SyntheticDemandPlan } from "../../shared/scenario/workload.js";

/** What sets a demand's random streams apart from the others of its ISP. No group's draws depend on another's. */
export function streamNames({ name }: Pick<SyntheticDemandPlan, "name">, epoch: number): (string | number)[] {
  return name === undefined ? [epoch] : [epoch, name];
}
