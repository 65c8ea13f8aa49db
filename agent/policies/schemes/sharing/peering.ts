import type { SchemeRouter } from "../../../contracts/scheme.js";
import { type BorderMessage, sized } from "./messages.js";

/** This ISP's end of a peering link to a peer that it wants to share with. */
export class Peering {
  readonly us: string;
  readonly them: string;
  /** How many links the two ISPs have between them. */
  readonly links: number;
  /** One side makes the offers, so that two never cross. */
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

  send(message: BorderMessage): void {
    this.router.sendAcross(this.border, sized(message));
  }
}
