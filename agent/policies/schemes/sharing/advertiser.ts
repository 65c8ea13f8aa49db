import type { IspView } from "../../../contracts/isp-view.js";
import type { SchemeRouter } from "../../../contracts/scheme.js";
import { type Acknowledgement, type Advertisement, type InnerMessage, sized } from "./messages.js";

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
  /** When merging: how many acknowledgements it still lacks of each withdrawal, by its serial and its sender. */
  private readonly lacking = new Map<number, number>();
  private lastSerial = 0;
  /** The acknowledgements of one withdrawal. It is counted when first needed, and holds until a restart. */
  private expected = 0;

  constructor(
    private readonly router: SchemeRouter,
    private readonly listener: Listener,
    private readonly merges: boolean,
  ) {}

  tellAll(message: InnerMessage): void {
    this.router.broadcast(sized(message));
    this.listener.hear(message, this.router.index);
  }

  /** A `withdrawer` is called back with its `token`, perhaps before this returns. */
  advertise(changes: Omit<Advertisement, "serial">, withdrawer?: Withdrawer, token = 0): void {
    const serial = withdrawer ? ++this.lastSerial : 0;
    if (withdrawer) {
      this.expected ||= this.merges
        ? 1
        : this.router.isp.routers.filter((_, index) => this.router.canReach(index)).length;
      this.withdrawals.set(serial, {
        withdrawer,
        names: changes.withdrawn,
        token,
        unacknowledged: this.expected,
      });
    }
    this.tellAll({ kind: "advertisement", body: { ...changes, serial } });
  }

  /** It takes the path of this router's Interests, and so arrives behind the last of them. */
  acknowledge(to: number, serial: number): void {
    if (this.merges) this.merge(to, serial);
    else if (to === this.router.index) this.countAcknowledgement(serial);
    else this.router.send(to, sized({ kind: "acknowledgement", body: { serial } }));
  }

  onAcknowledgement({ serial, to }: Acknowledgement): void {
    if (to === undefined) this.countAcknowledgement(serial);
    else this.merge(to, serial);
  }

  /** Passes one on, once this router and all whose path to the withdrawer starts with it have acknowledged. */
  private merge(to: number, serial: number): void {
    const { isp, index } = this.router;
    const key = serial * isp.routers.length + to;
    const lacking = (this.lacking.get(key) ?? 1 + childrenTowards(to, isp)[index]!) - 1;
    if (lacking > 0) {
      this.lacking.set(key, lacking);
      return;
    }
    this.lacking.delete(key);
    if (to === index) this.countAcknowledgement(serial);
    else this.router.sendOneHop(to, sized({ kind: "acknowledgement", body: { serial, to } }));
  }

  private countAcknowledgement(serial: number): void {
    const withdrawal = this.withdrawals.get(serial);
    if (withdrawal === undefined || --withdrawal.unacknowledged > 0) return;
    this.withdrawals.delete(serial);
    withdrawal.withdrawer.onWithdrawn(withdrawal.names, withdrawal.token);
  }
}

const childCounts = new WeakMap<object, Int32Array>();

/** For each router, of how many others it is the next hop. That follows from the routes, and is no part of the state. */
function childrenTowards(root: number, isp: IspView): Int32Array {
  const tree = isp.routesTowards(root);
  let counts = childCounts.get(tree);
  if (counts) return counts;
  counts = new Int32Array(isp.routers.length);
  for (const arc of tree.arc) if (arc >= 0) counts[isp.links[arc >> 1]![arc & 1 ? "from" : "to"]]!++;
  childCounts.set(tree, counts);
  return counts;
}
