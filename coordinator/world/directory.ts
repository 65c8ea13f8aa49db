import { KeyError, type KeyPath, suggest } from "../../shared/base/errors.js";
import { findRouter } from "./select.js";
import type { IspMap } from "./world.js";

export interface LinkEnd {
  isp: number;
  router: number;
}

/** Finds ISPs and routers by the names that a scenario uses. */
export class Directory {
  private readonly ispIndex: Map<string, number>;

  constructor(readonly maps: readonly IspMap[]) {
    this.ispIndex = new Map(maps.map(({ name }, index) => [name, index]));
  }

  findIsp(name: string, path: KeyPath): number {
    const isp = this.ispIndex.get(name);
    if (isp === undefined)
      throw new KeyError(path, `unknown ISP "${name}". ${suggest(name, [...this.ispIndex.keys()])}`);
    return isp;
  }

  findEnd(text: string, path: KeyPath): LinkEnd {
    const slash = text.indexOf("/");
    if (slash < 0) throw new KeyError(path, `expected ISP/router, such as A/r1, found "${text}".`);
    const isp = this.findIsp(text.slice(0, slash), path);
    return { isp, router: findRouter(text.slice(slash + 1), this.maps[isp]!, path) };
  }
}
