import { z } from "zod";
import { byteSize, duration, positiveDuration } from "../../../../shared/scenario/fields.js";
import type { Named, PassingData } from "../../../contracts/placement.js";
import { Route } from "../../../contracts/route.js";
import {
  type DownloadView,
  defineScheme,
  type Message,
  type RefusalReason,
  type Scheme,
  type SchemeInterest,
  type SchemeRouter,
} from "../../../contracts/scheme.js";
import { ObjectPit } from "./object-pit.js";
import { ADVERTISEMENT, type Advertising, Principals } from "./principals.js";
import { ReplicaRoutes } from "./replica-routes.js";

export class CsEra implements Scheme {
  private readonly objectPit: ObjectPit;
  private readonly principals: Principals;
  private readonly replicas: ReplicaRoutes;

  constructor(
    router: SchemeRouter,
    private readonly advertising: Advertising,
  ) {
    this.objectPit = new ObjectPit(router);
    this.principals = new Principals(router, advertising);
    this.replicas = new ReplicaRoutes(router);
  }

  hasReplica({ prefersReplica, object, chunk }: SchemeInterest): boolean {
    return prefersReplica && this.principals.holds(object, chunk);
  }

  /** Locality-First Best Route. All that goes to the origin goes `direct`, so that it aggregates wherever it meets. */
  route({ prefersReplica, object, chunk }: SchemeInterest): number {
    if (!prefersReplica || this.principals.awaits(object, chunk)) return Route.direct;
    const principal = this.replicas.nearest(object, chunk);
    return principal === undefined ? Route.direct : Route.towards(principal);
  }

  /** A subordinate that has caught up joins its principal's Interest. */
  fetchMiss({ object, chunk }: SchemeInterest): boolean {
    return this.principals.awaits(object, chunk);
  }

  onRefused(_name: number, route: number, { object, chunk }: Named, reason: RefusalReason): void {
    if (reason === "miss") this.replicas.noteLack(object, chunk, route - Route.towards(0));
  }

  mayLeave(interest: SchemeInterest): boolean {
    return !interest.isOwn || this.objectPit.admit(interest);
  }

  onData({ object, chunk }: PassingData): boolean {
    return this.objectPit.satisfy(object, chunk);
  }

  onChunk(download: DownloadView, advertiseReplica: boolean): void {
    this.principals.onChunk(download, advertiseReplica);
  }

  onDownloadEnd(download: DownloadView): void {
    this.principals.onDownloadEnd(download);
  }

  onTimer(object: number): void {
    this.principals.onTimer(object);
  }

  onMessage({ kind, body }: Message, from: number): void {
    if (kind === ADVERTISEMENT) this.replicas.add(body as number, from, this.advertising.lifetimeNs);
    else this.replicas.remove(body as number, from);
  }

  table(most: number): ReturnType<ReplicaRoutes["table"]> {
    return this.replicas.table(most);
  }
}

/** Ioannou, "Enhancing Network Performance and Consumer Experience in Named Data Networking", chapter 4. */
export const csEra = defineScheme({
  name: "cs-era",
  summary: "Border routers aggregate whole objects, and the consumer furthest ahead serves the others.",
  parameters: z.object({
    advertisementSize: byteSize.prefault("300B").describe("The size of an advertisement or a withdrawal"),
    advertisementDelay: duration.prefault("200ms").describe("How long a new principal waits before it advertises"),
    freeAdvertisements: z
      .boolean()
      .default(false)
      .describe("Whether that size and that delay are zero, as the thesis assumes"),
    lifetime: positiveDuration
      .prefault("60s")
      .describe("How long an advertisement is valid. It is renewed after half that time"),
    stay: duration.prefault("120s").describe("How long a principal goes on serving after its own download"),
  }),
  refuse: (_, { catalog }) =>
    catalog.chunk === undefined ? "works on objects of several chunks. Set catalog.chunk." : undefined,
  create: ({ advertisementSize, advertisementDelay, freeAdvertisements, lifetime, stay }, router) =>
    new CsEra(router, {
      sizeBytes: freeAdvertisements ? 0 : advertisementSize,
      delayNs: freeAdvertisements ? 0 : advertisementDelay,
      lifetimeNs: lifetime,
      stayNs: stay,
    }),
});
