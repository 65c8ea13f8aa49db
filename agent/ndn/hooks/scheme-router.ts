import type { IspView } from "../../contracts/isp-view.js";
import type { Named } from "../../contracts/placement.js";
import type { Message, SchemeRouter, SchemeStore } from "../../contracts/scheme.js";
import type { Router } from "../routers/router.js";
import type { ControlPlane } from "../transport/control-plane.js";

/** Shows a router to its scheme. */
export class RouterForScheme implements SchemeRouter {
  constructor(
    private readonly router: Router,
    readonly isp: IspView,
    private readonly control: ControlPlane,
  ) {}

  get index(): number {
    return this.router.index;
  }

  get name(): string {
    return this.router.name;
  }

  get nowNs(): number {
    return this.router.nowNs;
  }

  get store(): SchemeStore | undefined {
    return this.router.store;
  }

  random(): number {
    return this.router.random();
  }

  canReach(router: number): boolean {
    const { wasRerouted, fib, graph } = this.router.isp;
    return wasRerouted ? fib.treeTowards(this.index).root[router] === 0 : router >= 0 && router < graph.nodes;
  }

  announce(text: () => string): void {
    this.control.listener?.(this.router, text());
  }

  send(to: number, message: Message): void {
    this.control.send(this.router, to, message);
  }

  sendOneHop(towards: number, message: Message): void {
    this.control.sendOneHop(this.router, towards, message);
  }

  broadcast(message: Message): void {
    this.control.broadcast(this.router, message);
  }

  sendAcross(border: number, message: Message): void {
    this.control.sendAcross(this.router, border, message);
  }

  lookupBytes(border: number): ReturnType<SchemeRouter["lookupBytes"]> {
    return this.control.peeringFace(this.router, border).border!.lookupBytes!;
  }

  setTimer(delayNs: number, timer: number): void {
    this.control.setTimer(this.router, delayNs, timer);
  }

  isPending(name: number, route: number): boolean {
    return this.control.isPending(this.router, name, route);
  }

  refusePending(data: Named, route: number): void {
    this.control.refusePending(this.router, data, route);
  }

  count(counter: string, amount = 1): void {
    this.control.count(this.router, counter, amount);
  }
}
