import { barFigure, hitRatioCurve, lineFigure } from "../figures.js";
import { plotted, type Reading } from "../outcome.js";
import type { Assessment, Scale } from "../paper.js";
import {
  hops,
  LFUS,
  type Outcomes,
  PUBLISHED,
  STATED,
  saving,
  schemes,
  transitGb,
  zipfGrid,
} from "./sharing-set-up.js";

/** A thousand in each of the two ISPs. */
const REQUESTS_PER_UNIT = 2000;

export function plots({ stated, zipf, start }: Outcomes, scale: Scale): Assessment["plots"] {
  const named = schemes().map((scheme, place) => ({ scheme, ...PUBLISHED[place]! }));
  const bars = (name: string, title: string, label: string, key: "transitGb" | "hops", reading: Reading) =>
    barFigure(name, {
      title,
      y: { label },
      groups: named.map(({ name }) => name),
      series: [
        ...LFUS.map((lfu) => ({
          name: `Ours, ${lfu}`,
          values: named.map(({ scheme }) => plotted(stated.read(reading, lfu, scheme))),
        })),
        { name: "Published", values: named.map((published) => ({ y: Number(published[key].replace(",", "")) })) },
      ],
    });
  const soFar = { label: "Requests so far in each ISP (thousands)", reach: [0] };
  const transitCurve = (scheme: unknown): { x: number; y: number }[] => {
    let requests = 0;
    let bytes = 0;
    return start.runs(scheme)[0]!.measures!.times!.map((band) => {
      requests += band.requests;
      bytes += band.originBytes;
      return { x: requests / REQUESTS_PER_UNIT, y: bytes / 2 / 1e12 };
    });
  };
  const { exponents, places } = zipfGrid(scale);
  const savings = (lfu: string, scheme: unknown) =>
    [
      ...exponents.map((x) => ({ x, ...plotted(zipf.read(saving, lfu, x, scheme), 100) })),
      { x: STATED.alpha, ...plotted(stated.read(saving, lfu, scheme), 100) },
    ].sort((a, b) => a.x - b.x);
  return [
    lineFigure("hit-ratio", {
      title: "Hit ratio from empty caches, in one run (the paper's figure 3a)",
      x: soFar,
      y: { label: "Hit ratio (%)" },
      series: named.map(({ name, scheme }) => ({
        name,
        points: hitRatioCurve(start.runs(scheme)[0]!, REQUESTS_PER_UNIT),
      })),
    }),
    lineFigure("transit-over-time", {
      title: "Transit traffic from empty caches, in one run (figure 3b)",
      x: soFar,
      y: { label: "Transit so far for each ISP (TB)" },
      series: named.map(({ name, scheme }) => ({ name, points: transitCurve(scheme) })),
    }),
    ...LFUS.map((lfu) =>
      lineFigure(`zipf-${lfu}`, {
        title: `Transit saved against no caching, with ${lfu} (figure 4)`,
        x: { label: "Zipf exponent" },
        y: { label: "Transit saved (%)" },
        series: places.map((place) => ({ name: named[place]!.name, points: savings(lfu, named[place]!.scheme) })),
      }),
    ),
    bars("transit", "Transit traffic", "Transit for 50,000 requests (GB)", "transitGb", transitGb),
    bars("hops", "Hops to the Data", "Mean hops", "hops", hops),
  ];
}
