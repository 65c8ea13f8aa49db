import { Route } from "../../../contracts/route.js";
import type { SchemeRouter } from "../../../contracts/scheme.js";
import { NONE } from "../../../tables/record-pool.js";
import { borderAt, isInside, routerAt } from "./places.js";
import type { TableCells } from "./table-cells.js";

/**
 * The Sharing Content Table: where the advertised names are, as far as this router has heard. Advertisements from
 * different places arrive in any order, so a second place must outlive the first's withdrawal.
 */
export class SharingTable {
  private readonly index: number;

  constructor(
    private readonly router: SchemeRouter,
    private readonly cells: TableCells,
  ) {
    this.index = router.index;
    cells.clear(this.index);
    for (const { name } of router.store?.entries() ?? []) this.setHeld(name, true);
  }

  /** The preferred place, or the ordinary route if there is none. */
  routeTo(name: number): number {
    const row = this.cells.names.find(name);
    return row === NONE ? Route.ordinary : this.cells.first(row, this.index);
  }

  /** The preferred one first. */
  placesOf(name: number): number[] {
    const row = this.cells.names.find(name);
    return row === NONE ? [] : this.cells.all(row, this.index);
  }

  /** `onHeld` hears of those that the router's own store has too, which spares a search of the store for the rest. */
  add(names: readonly number[], place: number, onHeld: (name: number) => void): void {
    const { cells, index } = this;
    const rows = cells.rowsOf(names);
    for (let at = 0; at < rows.length; at++) {
      if (cells.add(rows[at]!, index, place)) this.preferNearest(rows[at]!);
      if (cells.isHeld(rows[at]!, index)) onHeld(names[at]!);
    }
  }

  remove(names: readonly number[], place: number): void {
    const rows = this.cells.rowsOf(names);
    for (let at = 0; at < rows.length; at++) {
      this.cells.remove(rows[at]!, this.index, place);
      this.preferNearest(rows[at]!);
    }
  }

  setHeld(name: number, isHeld: boolean): void {
    this.cells.setHeld(name, this.index, isHeld);
  }

  show(most: number): { size: number; rows: { name: number; at: string }[] } {
    const {
      cells,
      router: { isp },
    } = this;
    const rows = [];
    let size = 0;
    for (let row = 0; row < cells.names.slotLimit; row++) {
      const place = cells.first(row, this.index);
      if (place === Route.ordinary || ++size > most) continue;
      const at = isInside(place)
        ? `${isp.name}/${isp.routers[routerAt(place)]}`
        : isp.borders[borderAt(place)]!.neighbourName;
      rows.push({ name: cells.names.nameAt(row), at });
    }
    return { size, rows };
  }

  /** The other places are tried from the oldest, which is the last. */
  private preferNearest(row: number): void {
    const { cells, index } = this;
    if (!cells.hasSeveral(row, index) || isInside(cells.first(row, index))) return;
    const places = cells.all(row, index);
    for (let other = places.length - 1; other > 0 && !isInside(places[0]!); other--) {
      if (this.costNs(places[other]!) < this.costNs(places[0]!))
        [places[0], places[other]] = [places[other]!, places[0]!];
    }
    cells.reorder(row, index, places);
  }

  /** A copy inside the ISP comes before any partner's, and of those the one over the nearest link. */
  private costNs(place: number): number {
    if (isInside(place)) return -1;
    const { isp, index } = this.router;
    const border = isp.borders[borderAt(place)]!;
    return isp.delayNs(index, border.router) + border.delayNs;
  }
}
