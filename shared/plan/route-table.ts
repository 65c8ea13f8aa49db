/** Where an ISP's routes to a destination end: at its own producers' routers, or else at the borders by which Interests leave. */
export interface RouteEnds {
  producers: number[];
  exits: number[];
  /** Those of `producers` whose producer has moved away, which routing has yet to learn. Only an agent sets it. */
  vacated?: number[] | undefined;
}

/** An ISP's routes. However many the destinations, it has few ways to reach them, and each is kept once. */
export interface RouteTable {
  /** In the order of their first destinations. */
  ways: RouteEnds[];
  /** Each destination's place among them. */
  wayOf: Int32Array;
}

export function endsOf({ ways, wayOf }: RouteTable, destination: number): RouteEnds {
  return ways[wayOf[destination]!]!;
}

/** The routers at which the routes end. */
export function rootsOf({ producers, exits }: RouteEnds, borders: readonly { router: number }[]): number[] {
  return producers.length > 0 ? producers : exits.map((border) => borders[border]!.router);
}
