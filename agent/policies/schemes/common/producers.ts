import { FIRST_UNCACHEABLE_OBJECT } from "../../../../shared/plan/trace-block.js";
import type { IspView } from "../../../contracts/isp-view.js";

/**
 * The ISP's routers that produce a name, and so cannot be its cache. A store knows only names, and a chunk's name does not
 * tell which object of a trace it belongs to, so such a chunk is taken for an object of its own.
 */
export function producersOfName(name: number, isp: IspView): readonly number[] {
  return isp.producersOf(isp.stride > 1 && name < FIRST_UNCACHEABLE_OBJECT ? name - (name % isp.stride) : name);
}
