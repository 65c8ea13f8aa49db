import type { Context } from "./context.js";
import type { Partnership } from "./messages.js";
import { Partner } from "./partner.js";

/** The ISP's agreements, as far as one router has heard of them. */
export class Partners {
  /** The nearest first. */
  all: Partner[] = [];
  /** By border, the latest partnership that it has heard of, whether or not that is over. */
  private readonly serials = new Map<number, number>();

  constructor(private readonly context: Context) {}

  at(border: number): Partner | undefined {
    return this.all.find(({ partnership }) => partnership.border === border);
  }

  /** The nearest that seems to hold the name. */
  lenderOf(name: number): Partner | undefined {
    for (const partner of this.all) if (partner.seemsToHold(name)) return partner;
    return undefined;
  }

  /** Takes in news of a partnership, and gives its partner unless it is over or a later one is known. */
  meet(partnership: Partnership, isOver = false): Partner | undefined {
    const { context } = this;
    const { border, serial } = partnership;
    const known = this.serials.get(border) ?? 0;
    if (serial < known) return undefined;
    if (serial === known && !isOver) return this.at(border);
    this.serials.set(border, serial);
    this.all = this.all.filter((partner) => partner.partnership.border !== border);
    if (isOver) return undefined;
    const partner = new Partner(context, partnership);
    this.all = [...this.all, partner].sort((a, b) => a.delayNs - b.delayNs || b.route - a.route);
    partner.tellAll((context.router.store?.entries() ?? []).flatMap(({ name }) => (context.isHome(name) ? name : [])));
    return partner;
  }
}
