import type { SchemeStore } from "../../../contracts/scheme.js";
import type { Context } from "./context.js";
import type { Partnership } from "./messages.js";
import { Partner } from "./partner.js";

/** Stale entries are looked for this often in each freshness period. */
const SWEEPS = 8;

/** A router as the home of its share of the names: it tells the partners what it holds, and knows what they do. */
export class Home {
  /** The nearest first. */
  partners: Partner[] = [];
  /** By border, the latest partnership that it has heard of, whether or not that is over. */
  private readonly serials = new Map<number, number>();
  /** Stored although a partner had them, as that would not or could not answer. These are never given up for its copy. */
  private readonly kept = new Set<number>();
  /** With a freshness period: when each entry was stored, the oldest first. */
  private readonly storedAtNs = new Map<number, number>();
  private sweptAtNs = 0;

  constructor(
    private readonly context: Context & { isHome(name: number): boolean },
    private readonly store: SchemeStore,
  ) {}

  /** The nearest partner that seems to hold the name. */
  lenderOf(name: number): Partner | undefined {
    for (const partner of this.partners) if (partner.seemsToHold(name)) return partner;
    return undefined;
  }

  /** Takes in news of a partnership, and gives its partner unless it is over or a later one is known. */
  meet(partnership: Partnership, isOver: boolean): Partner | undefined {
    const { border, serial } = partnership;
    const known = this.serials.get(border) ?? 0;
    if (serial < known) return undefined;
    if (serial === known && !isOver) return this.partnerAt(border);
    this.serials.set(border, serial);
    this.partners = this.partners.filter((partner) => partner.partnership.border !== border);
    if (isOver) return undefined;
    const partner = new Partner(this.context, partnership);
    this.partners = [...this.partners, partner].sort((a, b) => a.delayNs - b.delayNs || b.route - a.route);
    for (const { name } of this.store.entries()) if (this.context.isHome(name)) partner.note(name, true);
    partner.sendUpdate();
    return partner;
  }

  /** One of the ISP's requests has come for a name of this home. */
  onRequest(): void {
    for (const partner of this.partners) partner.onRequest();
  }

  onStoreChanged(name: number, isHeld: boolean): void {
    const { nowNs, isp } = this.context.router;
    if (isp.catalog.freshness !== undefined && isHeld) this.storedAtNs.set(name, nowNs);
    else if (this.storedAtNs.size > 0) this.storedAtNs.delete(name);
    if (isHeld && this.lenderOf(name)) this.kept.add(name);
    else if (this.kept.size > 0) this.kept.delete(name);
    for (const partner of this.partners) {
      partner.note(name, isHeld);
      partner.updateInTime();
    }
  }

  /** Two ISPs can fetch one name before either hears of the other's copy. The loser gives its own up at the next use. */
  onStoreUsed(name: number): void {
    const yields = (partner: Partner): boolean => partner.prevails(name) && partner.seemsToHold(name);
    if (this.partners.some(yields) && !this.kept.has(name)) this.store.drop(name);
    if (this.storedAtNs.size > 0) this.dropStale();
  }

  onTimer(border: number): void {
    this.partnerAt(border)?.onTimer();
  }

  partnerAt(border: number): Partner | undefined {
    return this.partners.find(({ partnership }) => partnership.border === border);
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
