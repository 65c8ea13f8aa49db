import type { Capacity } from "../../../../shared/scenario/fields.js";

export interface TopologyRouter {
  name: string;
  /** What `{ perCity: n }` groups by. */
  city?: string;
  /** What `{ role: gw }` selects by. */
  role?: string;
  latitude?: number;
  longitude?: number;
}

/** A link, alike in both directions. */
export interface TopologyLink {
  /** Indices into the topology's routers. */
  from: number;
  to: number;
  /** A whole number. */
  delayNs: number;
  /** The IGP weight. Without one, it is the delay in milliseconds. */
  weight?: number;
  /** Without a bandwidth, the link has propagation delay only. */
  bitsPerSecond?: number;
  queue?: Capacity;
  loss?: number;
}

/** One ISP's map: connected, with distinct router names, and with neither self-loops nor parallel links. */
export interface Topology {
  routers: TopologyRouter[];
  links: TopologyLink[];
}

/** How two ISPs do business. For `customer`, the link's `from` is the customer. */
export type Relation = "customer" | "peers" | "siblings";

/** One end of a link between ISPs. */
export interface InternetEnd {
  /** An index into the internet's ISPs. */
  isp: number;
  /** Absent where the ISP has no map of its own. */
  router?: string;
}

export interface InternetLink {
  relation: Relation;
  from: InternetEnd;
  to: InternetEnd;
  delayNs: number;
  bitsPerSecond?: number;
}

/** ISPs and the links between them. No ISP is, through any chain of providers, its own provider. */
export interface Internet {
  /** An ISP without a topology takes the scenario's default. */
  isps: { name: string; topology?: Topology }[];
  links: InternetLink[];
}
