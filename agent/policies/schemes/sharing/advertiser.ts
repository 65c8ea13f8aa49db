import type { SchemeRouter } from "../../../contracts/scheme.js";
import { type Advertisement, type InnerMessage, sized } from "./messages.js";

/** The router's own ear: what it tells the others holds for itself too. */
export interface Listener {
  hear(message: InnerMessage, from: number): void;
}

export interface Withdrawer {
  /** No router can send an Interest for these names any more, and none is on its way. */
  onWithdrawn(names: readonly number[], token: number): void;
}

interface Withdrawal {
  readonly withdrawer: Withdrawer;
  readonly names: readonly number[];
  readonly token: number;
  unacknowledged: number;
}

/** Tells all of the ISP's routers, and collects their acknowledgements of withdrawals. */
export class Advertiser {
  private readonly withdrawals = new Map<number, Withdrawal>();
  private lastSerial = 0;
  /** Counted when first needed. It holds until the instances are restarted. */
  private reachableRouters = 0;

  constructor(
    private readonly router: SchemeRouter,
    private readonly listener: Listener,
  ) {}

  tellAll(message: InnerMessage): void {
    this.router.broadcast(sized(message));
    this.listener.hear(message, this.router.index);
  }

  /** A `withdrawer` is called back with its `token`, perhaps before this returns. */
  advertise(changes: Omit<Advertisement, "serial">, withdrawer?: Withdrawer, token = 0): void {
    const serial = withdrawer ? ++this.lastSerial : 0;
    if (withdrawer) {
      this.reachableRouters ||= this.router.isp.routers.filter((_, index) => this.router.canReach(index)).length;
      this.withdrawals.set(serial, {
        withdrawer,
        names: changes.withdrawn,
        token,
        unacknowledged: this.reachableRouters,
      });
    }
    this.tellAll({ kind: "advertisement", body: { ...changes, serial } });
  }

  /** It takes the path of this router's Interests, and so arrives behind the last of them. */
  acknowledge(to: number, serial: number): void {
    if (to === this.router.index) this.onAcknowledgement(serial);
    else this.router.send(to, sized({ kind: "acknowledgement", body: { serial } }));
  }

  onAcknowledgement(serial: number): void {
    const withdrawal = this.withdrawals.get(serial);
    if (withdrawal === undefined || --withdrawal.unacknowledged > 0) return;
    this.withdrawals.delete(serial);
    withdrawal.withdrawer.onWithdrawn(withdrawal.names, withdrawal.token);
  }
}
