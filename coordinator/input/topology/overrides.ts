import type { LinkOverrides } from "../../../shared/scenario/topology.js";
import type { TopologyLink } from "./model/topology.js";

/** Gives every link what the scenario says that all of them have. */
export function overrideLinks(links: Partial<Omit<TopologyLink, "from" | "to">>[], overrides: LinkOverrides): void {
  const { delay, bandwidth, queue, loss } = overrides;
  for (const link of links) {
    if (delay !== undefined) link.delayNs = delay;
    if (queue !== undefined) link.queue = queue;
    if (loss !== undefined) link.loss = loss;
    if (bandwidth !== undefined) link.bitsPerSecond = bandwidth === "unlimited" ? undefined : bandwidth;
  }
}
