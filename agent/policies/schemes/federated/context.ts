import type { SchemeRouter } from "../../../contracts/scheme.js";
import { Alarm } from "../common/alarm.js";
import { LEAST_WAIT_NS } from "./backlog.js";
import type { NameHashes } from "./fingerprints.js";
import type { FederatedParameters } from "./parameters.js";
import type { Ring } from "./ring.js";

export enum Timer {
  Update,
  Summary,
  Slices,
}
const TIMERS = 3;

/** Each agreement has timers of its own, so that no other is touched by its coming or going. */
export function alarmFor(router: SchemeRouter, timer: Timer, border: number): Alarm {
  return new Alarm(router, TIMERS * border + timer);
}

export function readTimer(number: number): { timer: Timer; border: number } {
  return { timer: number % TIMERS, border: Math.floor(number / TIMERS) };
}

export interface Setup {
  readonly hashes: NameHashes;
  readonly ring: Ring;
}

/** What the parts of one router's instance have in common. */
export interface Context extends Setup {
  readonly parameters: FederatedParameters;
  readonly router: SchemeRouter;
}

/** How long too few toggles for a message may wait. A young agreement waits less, so that it is of use at once. */
export function waitNs({ parameters, router }: Context, startNs: number): number {
  const { freshness = Number.POSITIVE_INFINITY } = router.isp.catalog;
  return Math.min(parameters.updateInterval, Math.max(LEAST_WAIT_NS, Math.min(router.nowNs - startNs, freshness / 4)));
}
