import { KeyError } from "../../../shared/base/errors.js";
import type { Scenario } from "../../../shared/scenario/schema.js";
import { locateDataset } from "../datasets/locate.js";
import { otherHalf } from "../topology/formats/rocketfuel-intra.js";

/** The files that a scenario reads without giving their paths: its datasets, and the other half of a Rocketfuel map. */
export function companionFiles({ defaults, isps }: Scenario, named: Iterable<string>): string[] {
  const datasets = [defaults, ...Object.values(isps)].flatMap((isp) =>
    isp?.topology && "dataset" in isp.topology ? datasetIfPresent(isp.topology.dataset) : [],
  );
  return [...datasets, ...[...named, ...datasets].flatMap((path) => otherHalf(path) ?? [])];
}

/** A default that no ISP takes need not have been downloaded. */
function datasetIfPresent(name: string): string[] {
  try {
    return [locateDataset(name)];
  } catch (error) {
    if (error instanceof KeyError) return [];
    throw error;
  }
}
