import { choose } from "../../../shared/scenario/policy.js";
import type { Registry } from "../../contracts/registry.js";
import type { Strategy, StrategyRouter } from "../../contracts/strategy.js";
import type { Isp } from "../routers/isp.js";
import { OutRecords } from "../routers/out-records.js";
import type { Router } from "../routers/router.js";
import type { ControlPlane } from "../transport/control-plane.js";
import type { StrategyTimers } from "./strategy-timers.js";

/** Shows a router to its strategy. */
export class RouterForStrategy implements StrategyRouter {
  constructor(
    private readonly router: Router,
    private readonly timers: StrategyTimers,
    private readonly control: ControlPlane,
  ) {}

  get name(): string {
    return this.router.name;
  }

  get nowNs(): number {
    return this.router.nowNs;
  }

  random(): number {
    return this.router.random();
  }

  setTimer(delayNs: number, timer: number): void {
    this.timers.set(this.router, delayNs, timer);
  }

  count(counter: string, amount = 1): void {
    this.control.count(this.router, counter, amount);
  }
}

/** Gives routers the strategies of their ISPs. */
export class Strategies {
  constructor(
    private readonly registry: Registry,
    private readonly timers: StrategyTimers,
    private readonly control: ControlPlane,
  ) {}

  /** All that the routers' strategies knew before is lost. */
  install(isp: Isp, routers: readonly Router[]): void {
    const { strategyNeeds, surroundings } = isp;
    const create = this.makerFor(isp);
    isp.strategyStopsItsTimers = choose(this.registry.strategy, isp.plan.strategy)[0].stopsItsTimers === true;
    for (const router of routers) {
      if (strategyNeeds.outRecords)
        router.outRecords = new OutRecords(surroundings.settings.forwarding.lifetime, strategyNeeds.nextHops === "all");
      router.strategy = create(router);
    }
  }

  makerFor({ plan, strategyNeeds }: Isp): (router: Router) => Strategy {
    const [policy, parameters] = choose(this.registry.strategy, plan.strategy);
    return (router) => {
      const strategy = policy.create(parameters, new RouterForStrategy(router, this.timers, this.control));
      if (!strategyNeeds.outRecords && (strategy.onData ?? strategy.onNack ?? strategy.onExpiry ?? strategy.onTimer))
        throw new Error(`The strategy "${policy.name}" has other hooks than onInterest, so it needs outRecords.`);
      return strategy;
    };
  }
}
