import type { Preload } from "../../shared/plan/plan.js";
import { choose } from "../../shared/scenario/policy.js";
import type { IspView } from "../contracts/isp-view.js";
import type { Registry } from "../contracts/registry.js";
import type { Scheme, SchemePolicy } from "../contracts/scheme.js";
import { setUpReplacements } from "../ndn/caches.js";
import { RouterForScheme } from "../ndn/hooks/scheme-router.js";
import type { Network } from "../ndn/network.js";
import type { Isp } from "../ndn/routers/isp.js";
import type { Router } from "../ndn/routers/router.js";
import type { ControlPlane } from "../ndn/transport/control-plane.js";
import { IspForScheme, type ReadTraceBlock } from "./isp-for-scheme.js";
import { preload } from "./preload.js";

export type ReadTrace = (isp: number, block: number) => Promise<Float64Array>;

/** An ISP's scheme once it is set up: all that it takes to start it on a router. */
interface Kit {
  policy: SchemePolicy;
  parameters: Record<string, unknown>;
  view: IspView;
  setup: unknown;
}

/** Sets up, starts and stops the schemes of an agent's ISPs. */
export class Schemes {
  readonly kits = new Map<Isp, Kit>();
  /** What each ISP's views read its trace with. */
  readonly traceReaders = new Map<Isp, ReadTraceBlock>();

  constructor(
    private readonly network: Network,
    private readonly control: ControlPlane,
    private readonly registry: Registry,
  ) {}

  /** Preloads the ISP's caches, works out what its replacement policies and its scheme are configured with, and starts them. */
  async install(isp: Isp, preloads: readonly Preload[] | undefined, read: ReadTrace): Promise<void> {
    this.kits.delete(isp);
    if (!this.traceReaders.has(isp)) this.traceReaders.set(isp, (block) => read(isp.plan.index, block));
    const readBlock = this.traceReaders.get(isp)!;
    const view = new IspForScheme(isp, isp.surroundings.settings, readBlock);
    const routers = this.network.routersOf(isp);
    let kit: Kit | undefined;
    if (isp.plan.scheme) {
      const [policy, parameters] = choose(this.registry.scheme, isp.plan.scheme);
      kit = { policy, parameters, view, setup: await policy.setUp?.(parameters, view) };
      this.kits.set(isp, kit);
      isp.schemeStopsItsTimers = policy.stopsItsTimers === true;
    }
    if (preloads) await preload(isp, routers, preloads, readBlock, kit?.policy.homes?.(kit.setup));
    await setUpReplacements(isp, routers, this.registry, view);
    this.start(isp);
  }

  start(isp: Isp): void {
    for (const router of this.kits.has(isp) ? this.network.routersOf(isp) : []) {
      if (router.isDown) continue;
      const entries = router.store?.names.size ?? 0;
      router.scheme = this.create(router);
      router.scheme.start?.();
      if (isp.wasPreloaded) router.counts.droppedAtStart += Math.max(0, entries - (router.store?.names.size ?? 0));
    }
  }

  /** Hands the running scheme the parameters that the ISP's plan has now. */
  adjust(isp: Isp): void {
    const kit = this.kits.get(isp)!;
    [, kit.parameters] = choose(this.registry.scheme, isp.plan.scheme!);
    for (const router of this.network.routersOf(isp)) router.scheme?.adjust?.(kit.parameters);
  }

  /** Its timers, and its messages inside the ISP, are void from now on. */
  stop(isp: Isp): void {
    for (const router of this.network.routersOf(isp)) {
      router.scheme?.stop?.();
      router.scheme = undefined;
      router.store?.unpinAll();
    }
    isp.schemeEpoch++;
  }

  create(router: Router): Scheme {
    const { policy, parameters, view, setup } = this.kits.get(router.isp)!;
    return policy.create(parameters, new RouterForScheme(router, view, this.control), setup);
  }
}
