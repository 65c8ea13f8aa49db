import { formatBytes, formatMoney, plural } from "../../../shared/base/units.js";
import { formatMs, formatShare } from "../../../shared/figures/quantities.js";
import type { Results } from "../../../shared/results/results.js";
import { layOut } from "../../results/map/map-layout.js";
import { networkMap } from "../../results/map/network-map.js";
import { packetBytesOf } from "../../world/caches.js";
import type { World } from "../../world/world.js";
import { mapPlot } from "../report/map-plot.js";
import { type Figure, renderReport, type Section } from "../report/page.js";
import { linePlot } from "../report/plots.js";
import type { Advice, Option } from "./advice.js";

const MOST_ROUTER_ROWS = 20;

export interface AdviceReportInput {
  advice: Advice;
  /** The options that differ from the best in size alone, with the search's figures. */
  bySize: Option[];
  tried: number;
  searchedOn: string;
  /** Of the recommended scenario. */
  world: World;
  results: Results;
}

export function adviceReport({
  advice,
  bySize,
  tried,
  searchedOn,
  world,
  results,
}: AdviceReportInput): Promise<Map<string, string>> {
  const { text, runnersUp, warnings, currency = "the prices' currency" } = advice;
  const rows = runnersUp.map(({ description, monthly, meanDelayMs, hitRatio }) => [
    description,
    ...[monthly.transit, monthly.caches, monthly.total].map((amount) => formatMoney(amount)),
    formatMs(meanDelayMs),
    formatShare(hitRatio),
  ]);
  const ofSearch = `From the search, on ${searchedOn}, in ${currency} a month.`;
  return renderReport({
    name: world.name,
    facts: `advice for ${advice.isp}, from ${plural(tried, "candidate")}`,
    answer: text[0]!,
    details: text.slice(1),
    warnings,
    sections: [
      ...(bySize.length > 1
        ? [{ heading: "How much", remarks: [ofSearch], figures: [costBySize(bySize, currency)] }]
        : []),
      ...whereSection(advice.isp, world, results),
      {
        heading: "Runners-up",
        remarks: [`${ofSearch} Each choice of routers, policies and partners is shown at its best size.`],
        table: { rows: [["option", "transit", "caches", "total", "mean delay", "hit ratio"], ...rows], textColumns: 1 },
      },
    ],
  });
}

function costBySize(options: Option[], currency: string): Figure {
  const sorted = options.toSorted((a, b) => a.totalBytes - b.totalBytes);
  const series = (["total", "transit", "caches"] as const).map((name) => ({
    name,
    points: sorted.map(({ totalBytes, monthly }) => ({ x: totalBytes / 1e9, y: monthly[name] })),
  }));
  const chart = linePlot({
    title: "Cost against size",
    x: { label: "All caches together (GB)", log: true },
    y: { label: `Monthly cost (${currency})`, reach: [0] },
    series,
  });
  return { name: "cost-by-size", caption: "Cost against size, all else being as recommended", chart };
}

function whereSection(name: string, world: World, results: Results): Section[] {
  const isp = world.isps.find(({ plan }) => plan.name === name)!;
  const { routerNames, caches } = isp.plan;
  const packetBytes = packetBytesOf(world.settings.catalog, isp.trace);
  const stores = routerNames
    .map((router, index) => ({
      router,
      bytes: caches.sizes[index]! * (caches.policies[caches.policyOf[index]!]?.unit === "bytes" ? 1 : packetBytes),
    }))
    .filter(({ bytes }) => bytes > 0)
    .sort((a, b) => b.bytes - a.bytes);
  if (stores.length === 0) return [];
  const map = networkMap({ ...world, isps: [isp] }, results);
  const ringed = new Set(stores.map(({ router }) => `${name}/${router}`));
  const caption = `A ring marks a cache. Width shows a link's mean load. ${map.note}`;
  const rows = stores
    .slice(0, MOST_ROUTER_ROWS)
    .map(({ router, bytes }) => [router, formatBytes(bytes), formatShare(results.routers[`${name}/${router}`]!.chr)]);
  return [
    {
      heading: "Where",
      remarks: stores.length > rows.length ? [`These are the largest of ${plural(stores.length, "cache")}.`] : [],
      table: { rows: [["router", "capacity", "hits of its Interests"], ...rows], textColumns: 1 },
      figures: [{ name: "map", caption, svg: mapPlot(map, layOut(map).spots, ringed), isWide: true }],
    },
  ];
}
