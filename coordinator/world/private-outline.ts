// What the coordinator knows of a private ISP: enough for the routes between ISPs, and no more.
import { KeyError } from "../../shared/base/errors.js";
import type { Border } from "../../shared/plan/plan.js";
import type { IspSpec, Scenario } from "../../shared/scenario/schema.js";
import { arrange } from "./isp-map.js";

type Entry = NonNullable<Scenario["isps"][string]>;

/** Its border routers, with no link between them. */
export function outlineMap(name: string, entry: Entry, isOfInternet: boolean): ReturnType<typeof arrange> {
  const stray = Object.keys(entry).find((key) => key !== "private");
  if (stray)
    throw new KeyError([stray], "does not go with private. Move it to the file that the ISP's operator keeps.");
  if (isOfInternet) {
    throw new KeyError(
      ["private"],
      `${name} is one of the ISPs that internet makes, and those cannot be private. Give the private ISP another name.`,
    );
  }
  const { borders } = entry.private!;
  const twice = borders.findIndex((router, place) => borders.indexOf(router) < place);
  if (twice >= 0) throw new KeyError(["private", "borders", twice], `"${borders[twice]}" is listed twice. Remove one.`);
  const { map, links } = arrange(name, { routers: borders.map((router) => ({ name: router })), links: [] });
  return { map: { ...map, isPrivate: true }, links };
}

/** The one link that stands for all its transit, if it has any. No packet ever crosses it. */
export function outlineTransit(
  { borders, transit }: NonNullable<Entry["private"]>,
  links: readonly Border[],
): IspSpec["transit"] {
  const hasTransit = transit ?? !links.some(({ relation }) => relation === "provider");
  return hasTransit ? [{ at: [borders[0]!], delay: 0, hops: 0 }] : "none";
}
