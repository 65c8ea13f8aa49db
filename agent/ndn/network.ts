import type { AgentPlan, CachePolicy, IspShare, Medium } from "../../shared/plan.js";
import { choose, type Registry } from "../registry.js";
import { NONE } from "../tables/record-pool.js";
import { ContentStore } from "./content-store.js";
import { BEYOND_BORDER, Beyond, Face as FaceOf } from "./face.js";
import { Isp } from "./isp.js";
import { type Face, Router } from "./router.js";

type Equip = (router: Router, capacity: number) => void;

/** The routers that one agent runs, and their faces. */
export class Network {
  readonly isps: Isp[] = [];
  readonly routers: Router[] = [];
  readonly faces: Face[] = [];
  /** The faces whose far end another agent runs, by port. */
  readonly remoteFaces = new Map<number, Face>();
  private readonly agent: number;

  constructor(plan: AgentPlan, registry: Registry) {
    this.agent = plan.agent;
    const unpaired = new Map<number, Face>();
    for (const share of plan.shares) {
      const isp = new Isp(share.isp, plan.settings.seed);
      this.isps.push(isp);
      const equips = share.isp.caches.policies.map((policy) => cacheBuilder(policy, registry));
      this.addRouters(isp, share, equips);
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

  private addRouters(isp: Isp, { routerOwners, borderOwners }: IspShare, equips: Equip[]): void {
    const { borders, caches, links, firstPort } = isp.plan;
    let border = 0;
    routerOwners.forEach((owner, index) => {
      if (owner !== this.agent) return;
      const router = new Router(this.routers.length, isp, index);
      this.routers.push(router);
      isp.routerIds[index] = router.id;
      if (caches.sizes[index]! > 0) equips[caches.policyOf[index]!]!(router, caches.sizes[index]!);

      router.applicationFace = this.addFace(router, Beyond.Application, NONE, { delayNs: 0 }, owner).id;
      for (const arc of isp.graph.arcsFrom(index)) {
        const farOwner = routerOwners[isp.graph.head[arc]!]!;
        isp.arcFaces[arc] = this.addFace(router, Beyond.SameIsp, firstPort + arc, links[arc >> 1]!, farOwner).id;
      }
      for (; border < borders.length && borders[border]!.router <= index; border++) {
        const link = borders[border]!;
        if (link.router < index) continue;
        const face = this.addFace(router, BEYOND_BORDER[link.relation], link.port, link, borderOwners[border]!);
        isp.borderFaces[border] = face.id;
        if (link.relation !== "transit") continue;
        face.milliHopsBeyond = link.milliHopsBeyond;
        face.origin = this.addFace(router, Beyond.Customer, link.port ^ 1, link, owner);
        face.origin.farFace = face.id;
      }
    });
  }

  private addFace(router: Router, beyond: Beyond, port: number, medium: Medium, farOwner: number): Face {
    const face = new FaceOf(this.faces.length, router, beyond, port, medium);
    this.faces.push(face);
    if (farOwner !== this.agent) {
      face.farAgent = farOwner;
      this.remoteFaces.set(port, face);
    }
    return face;
  }
}

function cacheBuilder(cache: CachePolicy, registry: Registry): Equip {
  const [placement, placementParameters] = choose(registry.placement, cache.placement);
  const [replacement, replacementParameters] = choose(registry.replacement, cache.replacement);
  return (router, capacity) => {
    router.store = new ContentStore(
      capacity,
      cache.unit === "bytes",
      (store) => replacement.create(replacementParameters, store),
      router,
    );
    router.placement = placement.create(placementParameters, router);
  };
}
