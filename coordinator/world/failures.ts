import { KeyError } from "../../shared/base/errors.js";
import type { Outage } from "../../shared/plan/changes.js";
import type { Border } from "../../shared/plan/plan.js";
import type { Target } from "../../shared/scenario/incidents.js";
import type { Directory, LinkEnd } from "./directory.js";
import type { WorldIsp } from "./world.js";

/** What is down at present. A link works only while it and both of its routers are up. */
export class Failures {
  /** Links by their even port, and routers by `ISP's index/router's index`. */
  private readonly down = new Set<number | string>();
  private readonly endAt = new Map<number, LinkEnd>();

  constructor(
    private readonly isps: readonly WorldIsp[],
    private readonly directory: Directory,
  ) {
    for (const { plan } of isps)
      for (const { port, router } of plan.borders) this.endAt.set(port, { isp: plan.index, router });
  }

  /** Gives the ISPs that it touches. Taking down what is down, or bringing up what is up, changes nothing. */
  set(target: Target, isDown: boolean): number[] {
    const { keys, isps } = this.resolve(target);
    for (const key of keys) {
      if (isDown) this.down.add(key);
      else this.down.delete(key);
    }
    return [...new Set(isps)];
  }

  isRouterUp({ isp, router }: LinkEnd): boolean {
    return !this.down.has(`${isp}/${router}`);
  }

  isBorderUp({ port }: Border): boolean {
    const ends = [port, port ^ 1].flatMap((each) => this.endAt.get(each) ?? []);
    return !this.down.has(port & ~1) && ends.every((end) => this.isRouterUp(end));
  }

  outageOf(isp: number): Outage {
    const { routerNames, links, borders, firstPort } = this.isps[isp]!.plan;
    const routers = new Set([...routerNames.keys()].filter((router) => !this.isRouterUp({ isp, router })));
    const isDown = (link: number): boolean =>
      this.down.has(firstPort + 2 * link) || routers.has(links[link]!.from) || routers.has(links[link]!.to);
    return {
      routers: [...routers],
      links: [...links.keys()].filter(isDown),
      borders: [...borders.keys()].filter((border) => !this.isBorderUp(borders[border]!)),
    };
  }

  private refusePrivate(isp: number, consequence: string): void {
    const { name, isPrivate } = this.isps[isp]!.plan;
    if (isPrivate) throw new KeyError([], `${name} is private, so ${consequence}`);
  }

  private resolve(target: Target): { keys: (number | string)[]; isps: number[] } {
    const { directory } = this;
    const bordersOf = (isp: number, matches: (border: Border) => boolean, lack: string) => {
      const found = this.isps[isp]!.plan.borders.filter(matches);
      if (found.length === 0) throw new KeyError([], lack);
      const neighbours = found.flatMap(({ neighbour }) => (neighbour < 0 ? [] : neighbour));
      return { keys: found.map(({ port }) => port & ~1), isps: [isp, ...neighbours] };
    };

    if (typeof target === "string") {
      const { isp, router } = directory.findEnd(target, []);
      this.refusePrivate(isp, "its routers cannot fail. Take down its links to other ISPs instead.");
      const neighbours = this.isps[isp]!.plan.borders.filter(
        (border) => border.router === router && border.neighbour >= 0,
      );
      return { keys: [`${isp}/${router}`], isps: [isp, ...neighbours.map(({ neighbour }) => neighbour)] };
    }
    if (Array.isArray(target)) {
      const [a, b] = target.map((name, place) => directory.findEnd(name, [place])) as [LinkEnd, LinkEnd];
      const lack = `there is no link between ${target.join(" and ")}.`;
      if (a.isp !== b.isp) {
        const joins = ({ router, neighbour, port }: Border): boolean =>
          router === a.router && neighbour === b.isp && this.endAt.get(port ^ 1)!.router === b.router;
        return bordersOf(a.isp, joins, lack);
      }
      this.refusePrivate(a.isp, "the links inside it cannot fail. Those to other ISPs can.");
      const { plan, map } = this.isps[a.isp]!;
      const arc = map.graph.arcsFrom(a.router).find((each) => map.graph.head[each] === b.router);
      if (arc === undefined) throw new KeyError([], lack);
      return { keys: [plan.firstPort + (arc & ~1)], isps: [a.isp] };
    }
    if ("peering" in target) {
      const [a, b] = target.peering.map((name, place) => directory.findIsp(name, ["peering", place])) as [
        number,
        number,
      ];
      const lack = `${target.peering.join(" and ")} do not peer. Name a link's two routers instead.`;
      return bordersOf(a, ({ relation, neighbour }) => relation === "peer" && neighbour === b, lack);
    }
    const { transit } = target;
    const end = transit.includes("/") ? directory.findEnd(transit, ["transit"]) : undefined;
    if (end) this.refusePrivate(end.isp, "its transit links fail only together. Name the ISP alone.");
    const matches = ({ relation, router }: Border): boolean =>
      relation === "transit" && router === (end?.router ?? router);
    return bordersOf(end?.isp ?? directory.findIsp(transit, ["transit"]), matches, `${transit} has no transit link.`);
  }
}
