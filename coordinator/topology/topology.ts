import type { Capacity } from "../../shared/scenario/fields.js";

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
}

/** One ISP's map: connected, with distinct router names, and with neither self-loops nor parallel links. */
export interface Topology {
  routers: TopologyRouter[];
  links: TopologyLink[];
}
