import { hashKey, hashUniform } from "../../../../shared/maths/random.js";
import type { IspView } from "../../../contracts/isp-view.js";
import { borderAt, isInside, routerAt } from "./places.js";

/** Of two advertised copies, the one with the larger hash of name and holder stays. Between ISPs, holders are ISPs. */
export class HashRule {
  private readonly routerKeys: Int32Array;
  private readonly neighbourKeys: Int32Array;
  private readonly ispKey: number;

  constructor({ seed, name, routers, borders }: IspView) {
    this.routerKeys = Int32Array.from(routers, (router) => hashKey(seed, "sharing", name, router));
    this.neighbourKeys = Int32Array.from(borders, ({ neighbourName }) => hashKey(seed, "sharing", neighbourName));
    this.ispKey = hashKey(seed, "sharing", name);
  }

  /** Whether the copy at `place` stays, rather than the router's. */
  prevails(name: number, place: number, router: number): boolean {
    if (!isInside(place))
      return hashUniform(this.neighbourKeys[borderAt(place)]!, name) > hashUniform(this.ispKey, name);
    const rival = routerAt(place);
    const lead = hashUniform(this.routerKeys[rival]!, name) - hashUniform(this.routerKeys[router]!, name);
    return lead === 0 ? rival > router : lead > 0;
  }
}
