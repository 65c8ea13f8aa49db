import { Route } from "../../../contracts/route.js";
import type { SchemeRouter } from "../../../contracts/scheme.js";
import { grown, NO_WORDS } from "../../../tables/columns.js";
import { NameTable } from "../../../tables/name-table.js";
import { NONE } from "../../../tables/record-pool.js";
import { borderAt, isInside, routerAt } from "./places.js";

/** The Sharing Content Table: where the advertised names are, as far as this router has heard. */
export class SharingTable {
  private readonly names = new NameTable();
  private preferred = NO_WORDS;
  /** Advertisements from different places arrive in any order, so a second place must outlive the first's withdrawal. */
  private readonly spares = new Map<number, number[]>();

  constructor(private readonly router: SchemeRouter) {}

  /** The preferred place, or the ordinary route if there is none. */
  routeTo(name: number): number {
    const slot = this.names.find(name);
    return slot === NONE ? Route.ordinary : this.preferred[slot]!;
  }

  placesOf(name: number): number[] {
    const place = this.routeTo(name);
    return place === Route.ordinary ? [] : [place, ...(this.spares.get(name) ?? [])];
  }

  add(name: number, place: number): void {
    let slot = this.names.find(name);
    if (slot === NONE) {
      slot = this.names.add(name);
      if (slot >= this.preferred.length) this.preferred = grown(this.preferred, slot);
      this.preferred[slot] = place;
      return;
    }
    const spares = this.spares.get(name) ?? [];
    if (this.preferred[slot] === place || spares.includes(place)) return;
    spares.push(place);
    this.spares.set(name, spares);
    this.preferNearest(slot, spares);
  }

  remove(name: number, place: number): void {
    const slot = this.names.find(name);
    if (slot === NONE) return;
    const spares = this.spares.get(name);
    if (spares === undefined) {
      if (this.preferred[slot] === place) this.names.delete(slot);
      return;
    }
    if (this.preferred[slot] === place) this.preferred[slot] = spares.pop()!;
    else if (spares.includes(place)) spares.splice(spares.indexOf(place), 1);
    if (spares.length === 0) this.spares.delete(name);
    else this.preferNearest(slot, spares);
  }

  show(most: number): { size: number; rows: { name: number; at: string }[] } {
    const { isp } = this.router;
    const rows = [];
    for (let slot = 0; slot < this.names.slotLimit && rows.length < most; slot++) {
      const name = this.names.nameAt(slot);
      if (name === NONE) continue;
      const place = this.preferred[slot]!;
      const at = isInside(place)
        ? `${isp.name}/${isp.routers[routerAt(place)]}`
        : isp.borders[borderAt(place)]!.neighbourName;
      rows.push({ name, at });
    }
    return { size: this.names.size, rows };
  }

  private preferNearest(slot: number, spares: number[]): void {
    for (let i = 0; i < spares.length; i++) {
      const best = this.preferred[slot]!;
      if (isInside(best)) return;
      if (this.costNs(spares[i]!) >= this.costNs(best)) continue;
      this.preferred[slot] = spares[i]!;
      spares[i] = best;
    }
  }

  /** A copy inside the ISP comes before any partner's, and of those the one over the nearest link. */
  private costNs(place: number): number {
    if (isInside(place)) return -1;
    const { isp, index } = this.router;
    const border = isp.borders[borderAt(place)]!;
    return isp.delayNs(index, border.router) + border.delayNs;
  }
}
