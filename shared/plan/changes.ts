import type { PolicyChoice } from "../scenario/policy.js";
import type { DrawnDemandPlan } from "../scenario/workload.js";
import type { CachesPlan, IspPlan, Preload } from "./plan.js";

/** What of one ISP is out of order, by index. A router that is down takes its links with it. */
export interface Outage {
  routers: number[];
  links: number[];
  borders: number[];
}

/** A router that has had a producer for these destinations, and has none now. */
export interface Vacancy {
  router: number;
  destinations: number[];
}

/** What a scenario's incident means for one ISP. Every agent with a part of the ISP applies it at the same instant. */
export type Change = { timeNs: number; isp: number } & (
  | { kind: "outage"; outage: Outage }
  /** A producer has left or come back. These are all of the ISP's vacancies. */
  | { kind: "vacancies"; vacancies: Vacancy[] }
  /** Routing has converged. `outage` is absent if only the routes that neighbours offer have changed. */
  | { kind: "routes"; routes: IspPlan["routes"]; outage?: Outage | undefined }
  | { kind: "equipment"; caches: CachesPlan; scheme: IspPlan["scheme"]; preloads?: Preload[] | undefined }
  /** The running scheme takes these in. */
  | { kind: "parameters"; scheme: PolicyChoice }
  /** `demand` is all that the ISP has from now on. The groups in `unchanged` go on, and all others start afresh. */
  | { kind: "demand"; demand: DrawnDemandPlan | undefined; unchanged?: string[] | undefined }
);
