import { GroupCounts, type GroupTally } from "../../shared/results/tally.js";
import { Distributions } from "../meters/distributions.js";
import type { Isp } from "../ndn/routers/isp.js";
import type { Router } from "../ndn/routers/router.js";

/** One of an ISP's groups of consumers, or all of them if it names none. It lasts while its demand changes. */
export class Group {
  /** How often its demand has changed. */
  epoch = 0;
  /** The requests of the earlier epochs. Those of a closed loop are not known to any one agent, and are left out. */
  issuedBefore = 0;
  readonly distributions: Distributions | undefined;
  private readonly counts = new Map<number, GroupCounts>();

  constructor(
    readonly isp: Isp,
    readonly name: string | undefined,
    /** Of its requests' events, by which those of one instant are ordered. */
    readonly face: number,
  ) {
    const hasOwn = name !== undefined && isp.surroundings.settings.distributionsByIsp;
    this.distributions = hasOwn ? new Distributions() : undefined;
  }

  /** Nothing for the demand without a name, which the routers' own counts cover. */
  countsAt({ index }: Router): GroupCounts | undefined {
    let counts = this.counts.get(index);
    if (counts === undefined && this.name !== undefined) {
      counts = new GroupCounts();
      this.counts.set(index, counts);
    }
    return counts;
  }

  tally(): GroupTally[] {
    const { name, distributions } = this;
    if (name === undefined) return [];
    const routers = Int32Array.from(this.counts.keys()).sort();
    const counts = Array.from(routers, (router) => this.counts.get(router)!);
    return [{ name, routers, counts, distributions: distributions && { ...distributions } }];
  }
}
