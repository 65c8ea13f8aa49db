import { meanSizeBytes } from "../../../../shared/scenario/workload.js";
import type { SchemeStore } from "../../../contracts/scheme.js";
import type { Context } from "./context.js";
import type { Partner } from "./partner.js";
import type { Partners } from "./partners.js";

/** Stale entries are looked for this often in each freshness period. */
const SWEEPS = 8;

/** A router as the home of its share of the names: it tells the partners what it holds, and keeps no copy of theirs. */
export class Home {
  /** Never given up for a partner's copy: preloads, and what was stored because a partner would not or could not answer. */
  private readonly kept = new Set<number>();
  /** With a freshness period: when each entry was stored, the oldest first. */
  private readonly storedAtNs = new Map<number, number>();
  private sweptAtNs = 0;
  /** With room for the whole catalogue, giving a copy up gains nothing, and the partner may decline to lend its own. */
  private readonly hasRoomForAll: boolean;

  constructor(
    private readonly context: Context,
    private readonly partners: Partners,
    private readonly store: SchemeStore,
  ) {
    const { catalog } = context.router.isp;
    const chunks = Math.ceil(meanSizeBytes(catalog.size) / (catalog.chunk ?? Number.POSITIVE_INFINITY)) || 1;
    this.hasRoomForAll =
      !context.router.isp.hasTrace && context.ring.capacity >= (catalog.objects ?? Infinity) * chunks;
  }

  keepAll(): void {
    for (const { name } of this.store.entries()) this.kept.add(name);
  }

  /** One of the ISP's requests has come for a name of this home. */
  onRequest(): void {
    for (const partner of this.partners.all) if (partner.partnership.needsRequests) partner.relay.countRequest();
  }

  onStoreChanged(name: number, isHeld: boolean): void {
    const { nowNs, isp } = this.context.router;
    if (isp.catalog.freshness !== undefined && isHeld) this.storedAtNs.set(name, nowNs);
    else if (this.storedAtNs.size > 0) this.storedAtNs.delete(name);
    if (isHeld && this.partners.lenderOf(name)) this.kept.add(name);
    else if (this.kept.size > 0) this.kept.delete(name);
    for (const partner of this.partners.all) partner.tell(name, isHeld);
  }

  /** Two ISPs can fetch one name before either hears of the other's copy. The loser gives its own up at the next use. */
  onStoreUsed(name: number): void {
    const yields = (partner: Partner): boolean => partner.prevails(name) && partner.seemsToHold(name);
    if (!this.hasRoomForAll && this.partners.all.some(yields) && !this.kept.has(name)) this.store.drop(name);
    if (this.storedAtNs.size > 0) this.dropStale();
  }

  /** A store keeps a stale entry until someone asks for it, and the partners would ask in vain. */
  private dropStale(): void {
    const { nowNs, isp } = this.context.router;
    const freshnessNs = isp.catalog.freshness!;
    if (nowNs < this.sweptAtNs + freshnessNs / SWEEPS) return;
    this.sweptAtNs = nowNs;
    for (const [name, atNs] of this.storedAtNs) {
      if (atNs + freshnessNs > nowNs) break;
      if (!this.store.has(name)) this.store.drop(name);
    }
  }
}
