import { sortedBy } from "../../shared/base/order.js";
import { hashKey } from "../../shared/maths/random.js";
import type { AgentPlan, IspShare } from "../../shared/plan/agent-plan.js";
import type { Medium } from "../../shared/plan/plan.js";
import { needsOf } from "../../shared/scenario/policy.js";
import type { Registry } from "../contracts/registry.js";
import { Distributions } from "../meters/distributions.js";
import { Meter } from "../meters/meter.js";
import { NONE } from "../tables/record-pool.js";
import { installCaches } from "./caches.js";
import { BEYOND_BORDER, Beyond, Border, Face as FaceOf } from "./routers/face.js";
import { Isp, type Surroundings } from "./routers/isp.js";
import { type Face, Router, type Suggestions } from "./routers/router.js";
import { Transmitter } from "./routers/transmitter.js";

/** The routers that one agent runs, and their faces. */
export class Network {
  /** In the order of the plan's shares. */
  readonly isps: Isp[];
  readonly routers: Router[] = [];
  /** By ISP, or under -1 for all of them. */
  readonly distributions = new Map<number, Distributions>();
  /** The faces whose far end another agent runs, by port. */
  readonly remoteFaces = new Map<number, Face>();
  private readonly agent: number;

  /** `faces` starts empty. */
  constructor(
    plan: AgentPlan,
    registry: Registry,
    surroundings: Surroundings,
    readonly faces: Face[],
    private readonly suggestions: Suggestions,
  ) {
    this.agent = plan.agent;
    this.isps = Array.from({ length: plan.shares.length });
    const unpaired = new Map<number, Face>();
    // The faces' numbers order the events of one instant, which the order of the scenario's ISPs must not.
    for (const [place, share] of sortedBy([...plan.shares.entries()], ([, { isp }]) => [isp.name])) {
      const group = plan.settings.distributionsByIsp ? share.isp.index : NONE;
      if (!this.distributions.has(group)) this.distributions.set(group, new Distributions());
      const isp = new Isp(
        share.isp,
        surroundings,
        this.distributions.get(group)!,
        needsOf(registry.strategy, share.isp.strategy),
      );
      this.isps[place] = isp;
      this.addRouters(isp, share);
      this.markConsumers(isp);
      installCaches(isp, this.routersOf(isp), registry);
      isp.arcFaces.forEach((face, arc) => {
        if (face !== NONE) this.faces[face]!.farFace = isp.arcFaces[arc ^ 1]!;
      });
      for (const id of isp.borderFaces) {
        const face = this.faces[id];
        if (!face) continue;
        const far = unpaired.get(face.port ^ 1);
        if (far) [face.farFace, far.farFace] = [far.id, face.id];
        else unpaired.set(face.port, face);
      }
    }
  }

  /** Those of the ISP's routers that this agent runs. */
  routersOf(isp: Isp): Router[] {
    return [...isp.routerIds].filter((id) => id !== NONE).map((id) => this.routers[id]!);
  }

  markConsumers(isp: Isp): void {
    const withConsumers = new Set(isp.plan.demand?.routers);
    for (const router of this.routersOf(isp)) router.hasConsumers = withConsumers.has(router.index);
  }

  private addRouters(isp: Isp, { routerOwners, borderOwners }: IspShare): void {
    const { borders, links, firstPort } = isp.plan;
    let border = 0;
    routerOwners.forEach((owner, index) => {
      if (owner !== this.agent) return;
      const router = new Router(this.routers.length, isp, index, this.suggestions);
      this.routers.push(router);
      isp.routerIds[index] = router.id;

      router.applicationFace = this.addFace(router, Beyond.Application, NONE, { delayNs: 0 }, owner).id;
      isp.applicationFaces[index] = router.applicationFace;
      for (const arc of isp.graph.arcsFrom(index)) {
        const farOwner = routerOwners[isp.graph.head[arc]!]!;
        isp.arcFaces[arc] = this.addFace(router, Beyond.SameIsp, firstPort + arc, links[arc >> 1]!, farOwner).id;
      }
      for (; border < borders.length && borders[border]!.router <= index; border++) {
        const link = borders[border]!;
        if (link.router < index) continue;
        isp.borderFaces[border] = this.addBorder(router, border, borderOwners[border]!).id;
      }
    });
  }

  private addBorder(router: Router, place: number, farOwner: number): Face {
    const link = router.isp.plan.borders[place]!;
    const face = this.addFace(router, BEYOND_BORDER[link.relation], link.port, link, farOwner);
    const border = new Border(place);
    face.border = border;
    if (link.price) {
      const { fromNs, usualIntervalNs } = router.isp.surroundings.settings.measuring;
      const intervalNs = "perMbps" in link.price ? (link.price.intervalNs ?? usualIntervalNs) : undefined;
      border.meter = new Meter(fromNs, intervalNs);
    }
    if (link.relation === "peer") border.lookupBytes = { lent: 0, borrowed: 0 };
    if (link.relation !== "transit") return face;
    const origin = this.addFace(router, Beyond.Customer, link.port ^ 1, link, this.agent);
    origin.farFace = face.id;
    border.origin = origin.id;
    border.milliHopsBeyond = link.milliHopsBeyond;
    return face;
  }

  private addFace(router: Router, beyond: Beyond, port: number, medium: Medium, farOwner: number): Face {
    const { delayNs, bitsPerSecond, queue, loss } = medium;
    const face = new FaceOf(port, this.faces.length, router, beyond, delayNs);
    this.faces.push(face);
    if (bitsPerSecond !== undefined) face.transmitter = new Transmitter(bitsPerSecond, queue);
    if (loss) {
      const { seed } = router.isp.surroundings.settings;
      face.loss = { chance: loss, key: hashKey(seed, "loss", router.name, face.id - router.applicationFace) };
    }
    if (farOwner !== this.agent) {
      face.farAgent = farOwner;
      this.remoteFaces.set(port, face);
    }
    return face;
  }
}
