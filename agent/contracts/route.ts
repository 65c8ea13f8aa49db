/** Where a scheme sends an Interest. A route travels in the Interest as its forwarding hint. */
export const Route = {
  /** Towards the origin. Routers further on may still deflect it. */
  ordinary: 0,
  /** Towards the origin, and not to be deflected again. */
  direct: -1,
  /** To a router of this ISP, by its index. */
  towards: (router: number): number => router + 1,
  /** Over a peering link, by its place among the ISP's borders. The peer answers from a cache, or with a Nack. */
  across: (border: number): number => -2 - border,
} as const;
