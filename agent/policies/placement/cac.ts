import { z } from "zod";
import {
  definePlacement,
  type PassingData,
  type PassingInterest,
  type Placement,
  type RouterView,
} from "../../contracts/placement.js";
import { NameCounts } from "../../tables/name-counts.js";

class CacByHops implements Placement {
  private readonly requests = new NameCounts();
  private allRequests = 0;

  constructor(private readonly router: RouterView) {}

  get tableEntries(): number {
    return this.requests.size;
  }

  onInterest(interest: PassingInterest): void {
    if (interest.chunk !== 0 || this.router.capacity === 0) return;
    this.requests.increment(interest.object);
    this.allRequests++;
  }

  shouldStore(data: PassingData): boolean {
    const popularity = this.requests.countOf(data.object) / Math.max(1, this.allRequests);
    return this.router.random() <= popularity * this.saving(data);
  }

  protected saving(data: PassingData): number {
    return data.hopsDown / data.pathHops;
  }
}

/**
 * A mark is the seconds that a byte takes on the slowest link so far, so its first value, 0, means no link. It sees the
 * ISP's own links, and the border links of its caching routers. An aggregated branch takes the slowest link of the path
 * that fetched the Data to be upstream of it. Where the slowest link is downstream, the thesis says that only popularity
 * counts, but its formula gives 0, and we follow the formula.
 */
class CacByBandwidth extends CacByHops {
  override onInterest(interest: PassingInterest): void {
    super.onInterest(interest);
    interest.mark = Math.max(interest.mark, 8 / interest.bitsPerSecond);
  }

  /** The seconds of download that a copy here saves. */
  protected override saving(data: PassingData): number {
    data.mark = Math.max(data.mark, 8 / data.bitsPerSecond);
    return data.sizeBytes * Math.max(0, data.mark - data.interestMark);
  }
}

/** Badov, Seetharam, Kurose, Firoiu and Nanda, "Congestion-Aware Caching and Search in Information-Centric Networks". */
export const cac = definePlacement({
  name: "cac",
  summary:
    "Congestion-aware caching: the probability is the object's share of requests, times the share of the path that a copy here saves.",
  parameters: z.object({
    form: z
      .enum(["hops", "bandwidth"])
      .default("hops")
      .describe(
        "How the saving is measured: as the share of the hops, or with bandwidth as seconds of download, which needs links with bandwidths",
      ),
  }),
  stateClasses: [CacByHops, CacByBandwidth],
  create: ({ form }, router) => (form === "hops" ? new CacByHops(router) : new CacByBandwidth(router)),
});
