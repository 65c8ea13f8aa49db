import { Deferred } from "../../shared/base/deferred.js";
import { InputError } from "../../shared/base/errors.js";
import type { AgentView, RouterAddress, RouterDetail, Sighting, Watch } from "../../shared/live/view.js";

/** However many people look, the agents do no more than this in a tick. The rest wait their turn. */
const MOST_ROUTERS_AT_ONCE = 16;
const MOST_FOLLOWED = 32;
/** A request that has not begun after this many stops is given up, so that its place comes free. */
const MOST_STOPS_IDLE = 600;
const MOST_STEPS = 500;

interface Followed {
  sightings: Sighting[];
  stops: number;
  done: Deferred<Sighting[]>;
}

const keyOf = ({ isp, router }: RouterAddress): string => `${isp}/${router}`;

/** The questions about single routers and requests that wait for the agents' next views. */
export class Probes {
  private readonly asked = new Map<string, RouterAddress & { detail: Deferred<RouterDetail> }>();
  private readonly followed = new Map<number, Followed>();
  private watched: RouterAddress[] = [];
  private refusal: InputError | undefined;

  inspect(address: RouterAddress): Promise<RouterDetail> {
    if (this.refusal) return Promise.reject(this.refusal);
    if (!this.asked.has(keyOf(address))) this.asked.set(keyOf(address), { ...address, detail: new Deferred() });
    return this.asked.get(keyOf(address))!.detail.promise;
  }

  /** What is seen of the router's next request. Its nonce is learnt at one stop, and watched for from the same. */
  async follow(address: RouterAddress): Promise<Sighting[]> {
    const { upcomingNonce } = await this.inspect(address);
    if (!this.followed.has(upcomingNonce)) {
      if (this.followed.size >= MOST_FOLLOWED) throw new InputError("Too many requests are being followed. Try again.");
      this.followed.set(upcomingNonce, { sightings: [], stops: 0, done: new Deferred() });
    }
    return this.followed.get(upcomingNonce)!.done.promise;
  }

  nextWatch(): Watch {
    this.watched = [...this.asked.values()].slice(0, MOST_ROUTERS_AT_ONCE).map(({ isp, router }) => ({ isp, router }));
    return { routers: this.watched, nonces: [...this.followed.keys()] };
  }

  take(views: readonly AgentView[]): void {
    const details = new Map(views.flatMap(({ routers }) => routers.map((detail) => [keyOf(detail), detail])));
    for (const key of this.watched.map(keyOf)) {
      const { detail } = this.asked.get(key)!;
      if (details.has(key)) detail.resolve(details.get(key)!);
      else detail.reject(new InputError("That router's agent does not show it."));
      this.asked.delete(key);
    }
    for (const sighting of views.flatMap(({ sightings }) => sightings))
      this.followed.get(sighting.nonce)?.sightings.push(sighting);
    const pending = new Set(views.flatMap(({ pendingNonces }) => pendingNonces));
    for (const [nonce, request] of this.followed) {
      const { sightings, done } = request;
      if (sightings.length > MOST_STEPS || (sightings.length > 0 && !pending.has(nonce))) done.resolve(sightings);
      else if (sightings.length === 0 && ++request.stops > MOST_STOPS_IDLE)
        done.reject(new InputError("No user there has asked for anything yet."));
      else continue;
      this.followed.delete(nonce);
    }
  }

  close(): void {
    this.refusal = new InputError("The run is over, and its routers are gone.");
    for (const { detail } of this.asked.values()) detail.reject(this.refusal);
    for (const { done } of this.followed.values()) done.reject(this.refusal);
  }
}
