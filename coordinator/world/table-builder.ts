import type { RouteEnds, RouteTable } from "../../shared/plan/route-table.js";

/** Fills in one ISP's table, destination by destination. */
export class TableBuilder {
  readonly table: RouteTable;
  /** This is looked up for every ISP and destination, so the usual way, with one exit, is known by a number. */
  private readonly places = new Map<number | string, number>();

  /** `working` has the places of the borders that are up, which are all that the search knows. */
  constructor(
    destinations: number,
    private readonly working: readonly number[],
  ) {
    this.table = { ways: [], wayOf: new Int32Array(destinations) };
  }

  setProducers(destination: number, routers: number[]): void {
    const producers = routers.sort((a, b) => a - b);
    const key = `at ${producers}`;
    this.table.wayOf[destination] = this.places.get(key) ?? this.add(key, { producers, exits: [] });
  }

  setExits(destination: number, found: readonly number[]): void {
    const key = found.length === 1 ? found[0]! : found.join();
    this.table.wayOf[destination] =
      this.places.get(key) ?? this.add(key, { producers: [], exits: found.map((exit) => this.working[exit]!) });
  }

  private add(key: number | string, ends: RouteEnds): number {
    this.places.set(key, this.table.ways.length);
    return this.table.ways.push(ends) - 1;
  }
}
