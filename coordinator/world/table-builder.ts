import type { RouteEnds, RouteTable } from "../../shared/route-table.js";

const NO_PRODUCERS: number[] = [];

/** Fills in one ISP's table, destination by destination. */
export class TableBuilder {
  readonly table: RouteTable;
  /** Ways by a hash of their exits. This is looked up for every ISP and destination, so it makes no string. */
  private readonly waysByHash = new Map<number, number[]>();

  /** `working` has the places of the borders that are up, which are all that the search knows. */
  constructor(
    destinations: number,
    private readonly working: readonly number[],
  ) {
    this.table = { ways: [], wayOf: new Int32Array(destinations) };
  }

  setProducers(destination: number, routers: number[]): void {
    this.set(destination, { producers: routers.sort((a, b) => a - b), exits: [] });
  }

  setExits(destination: number, exits: number[]): void {
    for (let place = 0; place < exits.length; place++) exits[place] = this.working[exits[place]!]!;
    this.set(destination, { producers: NO_PRODUCERS, exits });
  }

  private set(destination: number, ends: RouteEnds): void {
    const { ways, wayOf } = this.table;
    const isAlike = (way: number): boolean =>
      areEqual(ways[way]!.exits, ends.exits) && areEqual(ways[way]!.producers, ends.producers);
    if (destination > 0 && isAlike(wayOf[destination - 1]!)) {
      wayOf[destination] = wayOf[destination - 1]!;
      return;
    }
    const hash = ends.exits.reduce((hash, exit) => (31 * hash + exit) & 0xffffff, 1);
    if (!this.waysByHash.has(hash)) this.waysByHash.set(hash, []);
    const known = this.waysByHash.get(hash)!;
    if (!known.some(isAlike)) known.push(ways.push(ends) - 1);
    wayOf[destination] = known.find(isAlike)!;
  }
}

function areEqual(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((each, place) => each === b[place]);
}
