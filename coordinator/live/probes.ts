import { Deferred } from "../../shared/base/deferred.js";
import { InputError } from "../../shared/base/errors.js";
import type { AgentView, FollowedRow, RouterAddress, RouterDetail, Watch } from "../../shared/live/view.js";

/** However many people look, the agents do no more than this in a tick. The rest wait their turn. */
const MOST_ROUTERS_AT_ONCE = 16;
const MOST_FOLLOWED = 32;
/** A request is given up after so many stops without news, or so many rows, so that its place comes free. */
const MOST_STOPS_IDLE = 600;
const MOST_ROWS = 5000;

interface Followed extends RouterAddress {
  rows: FollowedRow[];
  idleStops: number;
  done: Deferred<FollowedRow[]>;
}

const keyOf = ({ isp, router }: RouterAddress): string => `${isp}/${router}`;

/** The questions about single routers and requests that wait for the agents' next views. */
export class Probes {
  private readonly asked = new Map<string, RouterAddress & { detail: Deferred<RouterDetail> }>();
  private readonly followed = new Map<number, Followed>();
  private lastId = 0;
  private watched: RouterAddress[] = [];
  private refusal: InputError | undefined;

  inspect(address: RouterAddress): Promise<RouterDetail> {
    if (this.refusal) return Promise.reject(this.refusal);
    if (!this.asked.has(keyOf(address))) this.asked.set(keyOf(address), { ...address, detail: new Deferred() });
    return this.asked.get(keyOf(address))!.detail.promise;
  }

  /** The rows of the router's next request, once that has ended. Those who ask before it begins share one. */
  async follow({ isp, router }: RouterAddress): Promise<FollowedRow[]> {
    if (this.refusal) throw this.refusal;
    const isNext = (each: Followed): boolean => each.isp === isp && each.router === router && each.rows.length === 0;
    let request = [...this.followed.values()].find(isNext);
    if (!request) {
      if (this.followed.size >= MOST_FOLLOWED) throw new InputError("Too many requests are being followed. Try again.");
      request = { isp, router, rows: [], idleStops: 0, done: new Deferred() };
      this.followed.set(++this.lastId, request);
    }
    return request.done.promise;
  }

  nextWatch(): Watch {
    this.watched = [...this.asked.values()].slice(0, MOST_ROUTERS_AT_ONCE).map(({ isp, router }) => ({ isp, router }));
    return {
      routers: this.watched,
      followed: Array.from(this.followed, ([id, { isp, router }]) => ({ id, isp, router })),
    };
  }

  take(views: readonly AgentView[]): void {
    const details = new Map(views.flatMap(({ routers }) => routers.map((detail) => [keyOf(detail), detail])));
    for (const key of this.watched.map(keyOf)) {
      const { detail } = this.asked.get(key)!;
      if (details.has(key)) detail.resolve(details.get(key)!);
      else detail.reject(new InputError("That router's agent does not show it."));
      this.asked.delete(key);
    }
    for (const row of views.flatMap(({ followed }) => followed)) {
      const request = this.followed.get(row.id);
      request?.rows.push(row);
      if (request) request.idleStops = 0;
    }
    for (const [id, request] of this.followed) {
      const { rows, done } = request;
      if (rows.some(({ kind }) => kind === "requests")) done.resolve(rows);
      else if (rows.length > MOST_ROWS || ++request.idleStops > MOST_STOPS_IDLE)
        done.reject(
          new InputError(
            rows.length > 0
              ? "That request is taking too long to follow."
              : "No user there has asked for anything yet.",
          ),
        );
      else continue;
      this.followed.delete(id);
    }
  }

  close(): void {
    this.refusal = new InputError("The run is over, and its routers are gone.");
    for (const { detail } of this.asked.values()) detail.reject(this.refusal);
    for (const { done } of this.followed.values()) done.reject(this.refusal);
  }
}
