import type { IspView, ReadTraceBlock } from "../schemes/isp-view.js";
import type { Scheme, SchemePolicy } from "../schemes/scheme.js";
import type { Router } from "./router.js";
import { RouterForScheme } from "./scheme-router.js";

/** An ISP's scheme once it is set up: all that it takes to start it on a router. */
export class SchemeKit {
  constructor(
    readonly policy: SchemePolicy,
    private readonly parameters: Record<string, unknown>,
    private readonly view: IspView,
    private readonly setup: unknown,
    /** The one that `view` reads with. */
    readonly readTraceBlock: ReadTraceBlock,
  ) {}

  create(router: Router): Scheme {
    const shown = new RouterForScheme(router, this.view, router.isp.surroundings.control);
    return this.policy.create(this.parameters, shown, this.setup);
  }

  start(router: Router): void {
    router.scheme = this.create(router);
    router.scheme.start?.();
  }
}
