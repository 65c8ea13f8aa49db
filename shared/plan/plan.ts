import type { ObjectRange } from "../scenario/demand.js";
import type { Capacity } from "../scenario/fields.js";
import type { Forwarding } from "../scenario/forwarding.js";
import type { Measure } from "../scenario/measure.js";
import type { PolicyChoice } from "../scenario/policy.js";
import type { Transfer } from "../scenario/transfer.js";
import type { Catalog, DemandPlan } from "../scenario/workload.js";
import type { Destinations } from "./destinations.js";
import type { RouteTable } from "./route-table.js";

/** What a link does to a packet. It is alike in both directions. */
export interface Medium {
  delayNs: number;
  /** Without a bandwidth there is propagation delay only, and no queue. */
  bitsPerSecond?: number | undefined;
  queue?: Capacity | undefined;
  /** The chance that a packet is lost. */
  loss?: number | undefined;
}

/** A link between two routers of one ISP, which it names by index. */
export interface InnerLink extends Medium {
  from: number;
  to: number;
  weight?: number | undefined;
}

/** What the far end of a border is to the ISP at its near end. */
export type Relation = "transit" | "provider" | "customer" | "peer" | "sibling";

/** For each gigabyte, or for each Mbps at the 95th percentile of samples that are `intervalNs` long. */
export type Price = { perGB: number } | { perMbps: number; intervalNs?: number | undefined };

/** One ISP's end of a link that leaves it. */
export interface Border extends Medium {
  router: number;
  relation: Relation;
  /** The number of this end among all ends of links; the far end's differs in the last bit. */
  port: number;
  /** The ISP at the far end, or -1 beyond a transit link. */
  neighbour: number;
  neighbourName: string;
  /** What the ISP pays for Data that comes in here. Between peers both ends have it, and only the difference is paid. */
  price?: Price | undefined;
  /** Thousandths of a hop between a transit link and the origin. */
  milliHopsBeyond: number;
}

export interface CachePolicy {
  unit: Capacity["unit"];
  placement: PolicyChoice;
  replacement: PolicyChoice;
}

export interface CachesPlan {
  /** Each router's capacity, in the unit of its policy. */
  sizes: Float64Array;
  policies: CachePolicy[];
  /** Each router's place in `policies`. */
  policyOf: Int32Array;
  /** What they all cost, if they have a price. */
  monthlyCost?: number | undefined;
}

/** Objects to put into some routers' caches, as far as they fit. */
export interface Preload {
  routers: Int32Array;
  objects: "popular" | ObjectRange;
}

/** All that is needed to run one ISP: its own graph, and the routes that its neighbours offer. */
export interface IspPlan {
  index: number;
  name: string;
  /** In ascending order, which is the order that breaks ties. */
  routerNames: string[];
  links: InnerLink[];
  /** Arc `a` of the ISP's graph starts at port `firstPort + a`. */
  firstPort: number;
  /** In the order of their routers. */
  borders: Border[];
  routes: RouteTable;
  caches: CachesPlan;
  scheme?: PolicyChoice | undefined;
  strategy: PolicyChoice;
  /** Whether packets may cross its inner links, and its peering links, where no route does. */
  usesAllLinks: boolean;
  usesPeering: boolean;
  demand?: DemandPlan | undefined;
  /** What its caches hold at the start. Where room is short, the earlier ones have it. */
  preloads?: Preload[] | undefined;
  /**
   * Whether this is only the outline of a private ISP: its border routers, its links to other ISPs, and one transit
   * link that stands for all that it has. Its operator fills it in.
   */
  isPrivate?: boolean | undefined;
}

/** What depends on when the first request comes. A private ISP tells that only once it has joined. */
export interface Measuring {
  /** The start of the time over which loads and bills are averaged. No request that counts comes before it. */
  fromNs: number;
  /** For a percentile price that names no interval. */
  usualIntervalNs: number;
}

/** What holds for the whole run. */
export interface Settings {
  seed: number;
  currency?: string | undefined;
  catalog: Catalog;
  destinations: Destinations;
  /** How far apart the names of the catalogue's objects lie: 1 without chunks. */
  stride: number;
  forwarding: Forwarding;
  /** Of the ISPs that name none. */
  strategy: PolicyChoice;
  transfer: Transfer;
  /** Whether the run has incidents, or may get some. */
  mayChange: boolean;
  /** Whether some consumers wait for an answer before they ask again, at any time of the run. */
  hasClosedLoops?: boolean | undefined;
  warmupNs: number;
  measuring: Measuring;
  measure?: Measure | undefined;
  /** When consumers stop asking. */
  durationNs: number;
  /** Whether each ISP has distributions of its own. In a large internet there is one set for all. */
  distributionsByIsp: boolean;
}
