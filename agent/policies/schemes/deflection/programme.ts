import { byIngress, type Demand, sum, type Wanted } from "./demand.js";
import { LinkLoads } from "./link-loads.js";
import { type Allocation, contentsOf } from "./packing.js";
import type { Region } from "./region.js";
import type { BinaryProgramme, SearchLimits, Solver, Unsolved } from "./solver.js";

export interface ProgrammeLimits extends SearchLimits {
  bins: number;
}

/** Why there is no allocation, in words for the user. */
export interface Infeasible {
  fault: string;
}

/** Objects that go to one cache together, and the cache that they start from. */
interface Bin {
  objects: Wanted[];
  cache: number;
}

/** The most requests in a bin of several objects, as a multiple of the mean. */
const HEAVIEST_BIN = 4;
const MOST_LINKS_NAMED = 3;

/**
 * The paper's integer programme: moves the objects of `greedy` to where the delay to them is least, within the
 * capacities of caches and links. A link gets its row only once a solution overloads it, as few ever matter.
 */
export function solveProgramme(
  region: Region,
  demand: Demand,
  greedy: Allocation,
  limits: ProgrammeLimits,
  solver: Solver,
): Allocation | Infeasible {
  const objects = [...greedy.keys()];
  if (objects.length === 0) return greedy;
  const bins = binsOf(greedy, limits.bins);
  const choices = bins.flatMap((bin) => region.caches.map((cache) => ({ bin, cache })));
  const programme = assignment(region, demand, bins);
  const links = new LinkLoads(region, demand, objects);
  const limited: number[] = [];
  for (;;) {
    const chosen = solver.minimise(programme, limits);
    if (typeof chosen === "string") {
      const names = limited.map((channel) => links.describe(channel));
      return { fault: explain(chosen, names, bins.length < objects.length) };
    }
    const allocation: Allocation = new Map();
    for (const column of chosen) {
      for (const wanted of choices[column]!.bin.objects) allocation.set(wanted, choices[column]!.cache);
    }
    const overloaded = links.overloaded(allocation).filter((channel) => !limited.includes(channel));
    if (overloaded.length === 0) return allocation;
    limited.push(...overloaded);
    limitLinks(programme, choices, links, overloaded);
  }
}

/**
 * Cuts each cache's objects into runs. Those are alike in where they are wanted and in how much, and the bins are sure
 * to fit into the caches. The most popular objects get short runs, so that their load can still be spread.
 */
function binsOf(start: Allocation, bins: number): Bin[] {
  const mostObjects = Math.ceil(start.size / bins);
  const mostRate = (HEAVIEST_BIN * sum([...start.keys()].map(({ rate }) => rate))) / bins;
  const cut: Bin[] = [];
  for (const [cache, objects] of contentsOf(start)) {
    let rate = 0;
    for (const wanted of objects) {
      const last = cut.at(-1);
      rate += wanted.rate;
      if (last?.cache === cache && last.objects.length < mostObjects && rate <= mostRate) last.objects.push(wanted);
      else {
        cut.push({ objects: [wanted], cache });
        rate = wanted.rate;
      }
    }
  }
  return cut;
}

/** A column for each bin and cache. Each bin has exactly one cache, and no cache more than it can hold. */
function assignment(region: Region, demand: Demand, bins: readonly Bin[]): BinaryProgramme {
  const { caches, isp } = region;
  const columns = bins.flatMap(({ objects }, row) => {
    const rates = byIngress(demand, objects);
    const weight = sum(objects.map(({ sizeBytes }) => region.weightOf(sizeBytes)));
    return caches.map((cache, place) => ({
      cost: region.delayNs(rates, cache),
      rows: [row, bins.length + place],
      values: [1, weight],
    }));
  });
  return {
    columns,
    rows: [
      ...bins.map(() => ({ least: 1, most: 1 })),
      ...caches.map((each) => ({ least: 0, most: isp.capacityOf(each) })),
    ],
    guess: new Set(bins.map(({ cache }, row) => row * caches.length + caches.indexOf(cache))),
  };
}

/** Adds a row for each channel, in shares of its capacity. */
function limitLinks(
  { columns, rows }: BinaryProgramme,
  choices: readonly { bin: Bin; cache: number }[],
  links: LinkLoads,
  channels: readonly number[],
): void {
  const { capacities, undeflected } = links;
  const loads = new Float64Array(capacities.length);
  for (const [column, { bin, cache }] of choices.entries()) {
    links.addDeflected(loads.fill(0), bin.objects, cache);
    for (const [place, channel] of channels.entries()) {
      if (loads[channel] === 0) continue;
      columns[column]!.rows.push(rows.length + place);
      columns[column]!.values.push(loads[channel]! / capacities[channel]!);
    }
  }
  for (const channel of channels) {
    rows.push({ least: Number.NEGATIVE_INFINITY, most: 1 - undeflected[channel]! / capacities[channel]! });
  }
}

function explain(outcome: Unsolved, links: readonly string[], binned: boolean): string {
  const more = links.length > MOST_LINKS_NAMED ? ` and ${links.length - MOST_LINKS_NAMED} more` : "";
  const within = `keeps the Data within the links' bandwidths (from ${links.slice(0, MOST_LINKS_NAMED).join(", from ")}${more})`;
  const finding =
    outcome === "infeasible"
      ? `the programme is infeasible: no placement ${binned ? "of whole bins " : ""}${within}`
      : `the search ended before it found a placement that ${within}`;
  const limits = `${outcome === "undecided" ? "raise nodes, " : ""}${binned ? "raise bins, " : ""}`;
  return `${finding}. Raise the bandwidths, lower the rate, ${limits}or set method: ranked, which ignores them.`;
}
