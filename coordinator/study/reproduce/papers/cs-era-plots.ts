import { barFigure } from "../figures.js";
import { type Outcome, plotted, type Reading } from "../outcome.js";
import type { Assessment, Setting } from "../paper.js";
import { aer, af, byMap, inHops, objectsPerConsumer, read, transit } from "./cs-era-readings.js";
import { cachingHops, HOPS, MECHANISMS, type Outcomes, secondsOf } from "./cs-era-set-up.js";

export function plots(outcomes: Outcomes, setting: Setting): Assessment["plots"] {
  const series = (outcome: Outcome, reading: Reading, distances: number[], factor = 100, suffix = "") =>
    MECHANISMS.map((mechanism) => ({
      name: mechanism.name + suffix,
      values: distances.map((hops) => plotted(read(outcome, reading, mechanism, hops), factor)),
    }));
  const withoutCaching = byMap(outcomes).flatMap(({ map, name, outcome }, place) => {
    const bars = (file: string, title: string, figure: number, label: string, reading: Reading, factor?: number) =>
      barFigure(`${file}-${map}`, {
        title: `${title} on ${name} (the thesis's figure 4.${figure + place})`,
        y: { label },
        groups: HOPS.map(inHops),
        series: series(outcome, reading, HOPS, factor),
      });
    const objects = objectsPerConsumer(map, setting.share);
    return [
      bars("af", "Aggregation frequency", 6, "AF (%)", af),
      bars("objects", "Objects that a consumer asks for", 8, `Objects in ${secondsOf(setting)} s`, objects, 1),
      bars("aer", "Aggregation-efficiency ratio", 10, "AER (%)", aer),
    ];
  });
  const distances = cachingHops(setting);
  const withCaching = (file: string, title: string, label: string, reading: Reading) =>
    barFigure(`${file}-with-caching`, {
      title,
      y: { label },
      groups: distances.map(inHops),
      series: [
        ...series(outcomes["as-3257"], reading, distances),
        ...series(outcomes.caching, reading, distances, 100, ", LCE"),
      ],
    });
  return [
    ...withoutCaching,
    withCaching("af", "AF with and without caching (figure 4.13)", "AF (%)", af),
    withCaching("aer", "AER with and without caching (figure 4.15)", "AER (%)", aer),
    withCaching("transit", "Transit with and without caching", "Transit (% of the bytes delivered)", transit),
  ];
}
