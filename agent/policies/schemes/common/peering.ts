import type { Message, SchemeRouter } from "../../../contracts/scheme.js";

/** This ISP's end of a peering link to a peer that it wants to share with. */
export class Peering {
  readonly us: string;
  readonly them: string;
  /** How many links the two ISPs have between them. */
  readonly links: number;
  /** One side decides where both cannot, so that two offers never cross. */
  readonly leads: boolean;
  /** Whether this link speaks for all of them to whoever watches. */
  readonly isFirst: boolean;
  /** Tells this start's messages from those of an earlier one. */
  readonly session: number;

  constructor(
    private readonly router: SchemeRouter,
    readonly border: number,
  ) {
    const { borders, name } = router.isp;
    this.us = name;
    this.them = borders[border]!.neighbourName;
    const parallel = borders.filter(
      ({ relation, neighbourName }) => relation === "peer" && neighbourName === this.them,
    );
    this.links = parallel.length;
    this.leads = this.us < this.them;
    this.isFirst = parallel[0] === borders[border];
    this.session = router.nowNs;
  }

  send(message: Message): void {
    this.router.sendAcross(this.border, message);
  }

  announceProposal(): void {
    if (this.isFirst) this.router.announce(() => `${this.us} proposes to share caches with ${this.them}.`);
  }

  /** Both sides call this, and the one whose proposal stood first tells of it. */
  announceAgreement(theirSession: number, terms = ""): void {
    if (!(this.isFirst && (this.session === theirSession ? this.leads : this.session < theirSession))) return;
    this.router.announce(() => `${this.them} accepts the proposal from ${this.us}: they now share caches${terms}.`);
  }

  announceEnd(): void {
    if (this.isFirst) this.router.announce(() => `${this.us} ends sharing with ${this.them}.`);
  }
}
