import { hashKey, hashUniform } from "../../../../shared/maths/random.js";
import { Route } from "../../../contracts/route.js";
import { NameTable } from "../../../tables/name-table.js";
import { NONE } from "../../../tables/record-pool.js";
import type { Context } from "./context.js";
import { fingerprintIn, isComing, type Toggle, toggleOf } from "./fingerprints.js";
import type { Partnership } from "./messages.js";
import { Relay } from "./relay.js";

/** A partner over one link, as a router knows it: its summary of the names whose home that is, and the way to tell it. */
export class Partner {
  readonly route: number;
  readonly name: string;
  /** From this router to the partner's border. */
  readonly delayNs: number;
  readonly summary = new NameTable();
  readonly relay: Relay;
  private readonly ourKey: number;
  private readonly theirKey: number;

  constructor(
    private readonly context: Context,
    readonly partnership: Partnership,
  ) {
    const { isp, index } = context.router;
    const border = isp.borders[partnership.border]!;
    this.route = Route.across(partnership.border);
    this.name = border.neighbourName;
    this.delayNs = isp.delayNs(index, border.router) + border.delayNs;
    this.relay = new Relay(context, partnership);
    this.ourKey = hashKey(isp.seed, "federated", isp.name);
    this.theirKey = hashKey(isp.seed, "federated", this.name);
  }

  /** A false positive, or news that is still on its way, can make this wrong. */
  seemsToHold(name: number): boolean {
    return this.slotOf(name) !== NONE;
  }

  /** Of two copies, that of the ISP with the larger hash stays. That orders all ISPs, so one always keeps its copy. */
  prevails(name: number): boolean {
    return hashUniform(this.theirKey, name) > hashUniform(this.ourKey, name);
  }

  forget(name: number): void {
    const slot = this.slotOf(name);
    if (slot !== NONE) this.summary.delete(slot);
  }

  hear(toggles: readonly Toggle[], isOverdue: boolean): void {
    const { summary } = this;
    for (const toggle of this.relay.dealDown(toggles, isOverdue)) {
      const slot = summary.find(fingerprintIn(toggle));
      if (slot === NONE && isComing(toggle)) summary.add(fingerprintIn(toggle));
      else if (slot !== NONE && !isComing(toggle)) summary.delete(slot);
    }
  }

  /** Tells all that the router holds as their home. */
  tellAll(names: readonly number[]): void {
    const toggles = names.filter((name) => this.isInPart(name)).map((name) => this.toggleFor(name, true));
    if (toggles.length > 0) this.relay.addUp(toggles, 0, true);
  }

  /** One of this home's names has come into its store, or left it. */
  tell(name: number, isHeld: boolean): void {
    if (this.isInPart(name)) this.relay.addOwn(this.toggleFor(name, isHeld));
  }

  private isInPart(name: number): boolean {
    const { part, parts } = this.partnership;
    return parts === 1 || this.context.hashes.positionOf(name) % parts === part;
  }

  private toggleFor(name: number, isHeld: boolean): Toggle {
    return toggleOf(this.context.hashes.fingerprintOf(name, this.partnership.ourBits), isHeld);
  }

  private slotOf(name: number): number {
    return this.summary.find(this.context.hashes.fingerprintOf(name, this.partnership.theirBits));
  }
}
