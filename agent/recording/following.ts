import { type FollowedRow, MOST_FOLLOWED_ROWS, type Watch } from "../../shared/live/view.js";
import type { Router } from "../ndn/routers/router.js";

/**
 * Picks from the recorder's rows those of the requests that people follow in a live run. A followed request's Interests
 * carry its number, so no agent needs to know what another has seen. An event's rows are kept together, or not at all.
 */
export class Following {
  private wanted: Watch["followed"] = [];
  /** The numbers of the requests that have begun here. */
  private readonly begun = new Set<number>();
  private rowsOfEvent: number[][] = [];
  private readonly requestsOfEvent = new Set<number>();
  private readonly kept: FollowedRow[] = [];

  get isOn(): boolean {
    return this.wanted.length > 0;
  }

  watch(wanted: Watch["followed"]): void {
    this.wanted = wanted;
    for (const id of this.begun) if (!wanted.some((each) => each.id === id)) this.begun.delete(id);
  }

  /** The number under which the request that the router is issuing is to be followed, if it is. */
  begin({ isp, index }: Router): number | undefined {
    const isDue = ({ id, ...at }: Watch["followed"][number]): boolean =>
      at.isp === isp.plan.index && at.router === index && !this.begun.has(id);
    const id = this.wanted.find(isDue)?.id;
    if (id !== undefined) this.begun.add(id);
    return id;
  }

  /** Takes a row of `packets`, which begins with its time and its router. */
  addPacketRow(values: number[], startsEvent: boolean): void {
    const [first] = this.rowsOfEvent;
    if (first && (startsEvent || first[0] !== values[0] || first[1] !== values[1])) this.endEvent();
    this.rowsOfEvent.push(values);
  }

  /** The event of the last row concerns this request. */
  concerns(id: number | undefined): void {
    if (id !== undefined) this.requestsOfEvent.add(id);
  }

  /** Takes the row of `requests` of one that has ended. */
  end(id: number, values: number[]): void {
    this.kept.unshift({ id, kind: "requests", values });
  }

  takeRows(): FollowedRow[] {
    this.endEvent();
    return this.kept.splice(0).slice(0, MOST_FOLLOWED_ROWS);
  }

  private endEvent(): void {
    for (const id of this.requestsOfEvent)
      for (const values of this.rowsOfEvent) this.kept.push({ id, kind: "packets", values });
    if (this.requestsOfEvent.size > 0) this.requestsOfEvent.clear();
    this.rowsOfEvent = [];
  }
}
