import { MONTH_SECONDS, NS_PER_MS, NS_PER_SECOND } from "../../shared/base/units.js";
import {
  type Atlas,
  type Frame,
  type IspFigures,
  LEVEL_ZERO,
  MOST_FAILED,
  MOST_POINTS,
  type Point,
  TOP_LEVEL,
} from "../../shared/live/page.js";
import type { AgentView } from "../../shared/live/view.js";
import type { Price } from "../../shared/plan/plan.js";
import type { Score } from "../../shared/scenario/match.js";
import type { WiredLink } from "./atlas.js";
import { Rates } from "./rates.js";
import { Savings } from "./savings.js";

const COUNTERS = [
  "answered",
  "failed",
  "cacheHits",
  "delayNs",
  "deliveredBytes",
  "transitBytes",
  "peeringBytes",
] as const;
const WINDOW_SECONDS = 1.5;
/** The start, to which savings are compared, lasts until the first incident or for this long. */
const START_SECONDS = 10;
const TICKS_PER_POINT = 3;

/** A percentile price is for a billing period, which is taken to be the month. */
function monthlyBill(price: Price, bytesPerSecond: number): number {
  return "perGB" in price
    ? (price.perGB * bytesPerSecond * MONTH_SECONDS) / 1e9
    : (price.perMbps * 8 * bytesPerSecond) / 1e6;
}

const ratio = (part: number, whole: number): number => (whole > 0 ? part / whole : 0);
/** More digits would only lengthen the frame. */
const short = (value: number): number => Number(value.toPrecision(4));

function leadsOf(scores: readonly Score[]): number[] {
  const mean = scores.reduce((sum, { score }) => sum + score, 0) / scores.length;
  return scores.map(({ score }) => short(score - mean));
}

/** The totals and the link loads of one instant, or their rates. Link `l` has `2l` towards its `from` end, then `2l + 1`. */
interface Readings {
  isps: Rates;
  links: Rates;
}

/** Turns the agents' running totals into the page's figures. */
export class Gauges {
  readonly history: Point[] = [];
  private readonly recent: Readings;
  private readonly start: Readings;
  private readonly agents: Rates;
  /** Of each ISP, and then of all together. */
  private readonly savings: Savings;
  private readonly soldLinks: number[][];
  private readonly incidentsNs: number[] = [];
  private readonly slotOfPort = new Map<number, number>();
  private readonly pricedLinks: number[][];
  private readonly peerings: { a: number; b: number; links: number[] }[];
  private measuredToNs: number;
  private lastWallMs = performance.now();
  private ticks = 0;

  constructor(
    private readonly atlas: Atlas,
    private readonly links: readonly WiredLink[],
  ) {
    const readings = (windowSeconds: number): Readings => ({
      isps: new Rates(atlas.isps.length * COUNTERS.length, windowSeconds),
      links: new Rates(2 * links.length, windowSeconds),
    });
    this.recent = readings(WINDOW_SECONDS);
    this.start = readings(Number.POSITIVE_INFINITY);
    this.savings = new Savings(atlas.isps.length + 1);
    this.agents = new Rates(2 * atlas.agents.length, WINDOW_SECONDS);
    this.measuredToNs = atlas.warmupNs;
    for (const [link, { port }] of links.entries()) this.slotOfPort.set(port ^ 1, 2 * link).set(port, 2 * link + 1);
    const borders = [...links.keys()].filter((link) => links[link]!.kind !== "internal");
    this.pricedLinks = atlas.isps.map((_, isp) =>
      borders.filter((link) => links[link]!.price && links[link]!.from.isp === isp),
    );
    this.soldLinks = atlas.isps.map((_, isp) =>
      borders.filter((link) => links[link]!.kind === "provider" && links[link]!.to!.isp === isp),
    );
    const joins = (a: number, b: number) => (link: number) =>
      [links[link]!.from.isp, links[link]!.to?.isp].every((isp) => isp === a || isp === b);
    this.peerings = atlas.isps.flatMap(({ peers }, a) =>
      peers.filter((b) => a < b).map((b) => ({ a, b, links: borders.filter(joins(a, b)) })),
    );
  }

  /** They come in order of time. */
  noteIncident(atNs: number): void {
    if (atNs >= this.atlas.warmupNs) this.incidentsNs.push(atNs);
  }

  frame(atNs: number, views: readonly AgentView[], speed: number, scores?: Score[]): Frame {
    const hasAdvanced = atNs > this.measuredToNs;
    if (hasAdvanced) this.measure(atNs, views);
    const unsaved = this.atlas.isps.map((_, isp) => this.figuresOf(isp));
    const isps = unsaved.map((figures, isp) => ({ ...figures, saving: this.savingOf(isp, [isp], unsaved) }));
    // The first ticks are too few to give a steady rate.
    if (hasAdvanced && ++this.ticks % TICKS_PER_POINT === 0 && this.ticks > TICKS_PER_POINT) {
      const costs = isps.map(({ bill, transitBps }) => (this.hasPrices ? bill : transitBps));
      this.history.push({ atNs, values: scores ? leadsOf(scores) : costs });
      if (this.history.length > MOST_POINTS) this.history.shift();
    }
    return {
      atNs,
      speed: short(speed),
      isps,
      saving: this.savingOf(isps.length, [...isps.keys()], unsaved),
      loads: this.levels(),
      peerings: this.peerings.map(({ a, b, links }) => ({
        a,
        b,
        toABps: this.bpsTo(a, links),
        toBBps: this.bpsTo(b, links),
      })),
      agents: this.agentFigures(views),
      scores,
      point: this.history.at(-1),
    };
  }

  private get hasPrices(): boolean {
    return this.atlas.isps.some(({ isBilled }) => isBilled);
  }

  private measure(atNs: number, views: readonly AgentView[]): void {
    const isps = new Float64Array(this.atlas.isps.length * COUNTERS.length);
    const links = new Float64Array(2 * this.links.length);
    for (const view of views) {
      for (const totals of view.isps)
        for (const [counter, name] of COUNTERS.entries()) isps[totals.isp * COUNTERS.length + counter]! += totals[name];
      for (const [place, port] of view.ports.entries())
        links[this.slotOfPort.get(port) ?? -1] = view.portBytes[place] ?? 0;
    }
    this.addPrivateTransit(isps, links);
    const seconds = (atNs - this.measuredToNs) / NS_PER_SECOND;
    const startEndsNs = Math.min(...this.incidentsNs.slice(0, 1), this.atlas.warmupNs + START_SECONDS * NS_PER_SECOND);
    const isStart = this.measuredToNs < startEndsNs || this.ticks === 0;
    for (const readings of isStart ? [this.recent, this.start] : [this.recent]) {
      readings.isps.update(isps, seconds);
      readings.links.update(links, seconds);
    }
    const costs = this.atlas.isps.map(({ isBilled }, isp) =>
      isBilled
        ? this.billOf(isp, (slot) => links[slot]!)
        : isps[isp * COUNTERS.length + COUNTERS.indexOf("transitBytes")]!,
    );
    const all = costs.reduce(
      (sum, cost, isp) => sum + (this.atlas.isps[isp]!.isBilled === this.hasPrices ? cost : 0),
      0,
    );
    this.savings.update([...costs, all], seconds, isStart);
    this.measuredToNs = atNs;
  }

  /** One link stands for all of a private ISP's transit. It carries what the ISP bought, but not from a provider. */
  private addPrivateTransit(isps: Float64Array, links: Float64Array): void {
    for (const [isp, { isPrivate }] of this.atlas.isps.entries()) {
      if (!isPrivate) continue;
      const own = (kind: WiredLink["kind"]): number[] =>
        [...this.links.keys()].filter((link) => this.links[link]!.kind === kind && this.links[link]!.from.isp === isp);
      const boughtBytes = isps[isp * COUNTERS.length + COUNTERS.indexOf("transitBytes")]!;
      const providedBytes = own("provider").reduce((sum, link) => sum + links[2 * link]!, 0);
      for (const link of own("transit")) links[2 * link] = boughtBytes - providedBytes;
    }
  }

  private billOf(isp: number, bytesAt: (slot: number) => number): number {
    return this.pricedLinks[isp]!.reduce(
      (sum, link) => sum + monthlyBill(this.links[link]!.price!, bytesAt(2 * link)),
      0,
    );
  }

  /** Until something has happened, there is nothing to save by. */
  private savingOf(payer: number, members: readonly number[], figures: readonly Omit<IspFigures, "saving">[]): number {
    const incidentNs = this.incidentsNs.findLast((atNs) => atNs < this.measuredToNs);
    if (incidentNs === undefined) return 0;
    const sum = (of: (isp: number) => number): number => members.reduce((total, isp) => total + of(isp), 0);
    const atStart = (name: (typeof COUNTERS)[number]): number =>
      sum((isp) => this.start.isps.perSecond(isp * COUNTERS.length + COUNTERS.indexOf(name)));
    const startBill = sum((isp) => figures[isp]!.startBill);
    const costOfPacket =
      ratio(atStart("deliveredBytes"), atStart("answered")) *
      (startBill > 0 ? ratio(startBill, atStart("transitBytes")) : 1);
    const saving = this.savings.of(payer, (this.measuredToNs - incidentNs) / NS_PER_SECOND, costOfPacket);
    // A provider buys less when its customers are cut off, too.
    const concerned = [
      ...members,
      ...members.flatMap((isp) => this.soldLinks[isp]!.map((link) => this.links[link]!.from.isp)),
    ];
    return saving > 0 && concerned.some((isp) => figures[isp]!.failedRatio > MOST_FAILED) ? 0 : short(saving);
  }

  private figuresOf(isp: number): Omit<IspFigures, "saving"> {
    const rate = (name: (typeof COUNTERS)[number], { isps } = this.recent): number =>
      isps.perSecond(isp * COUNTERS.length + COUNTERS.indexOf(name));
    const bill = ({ links }: Readings): number => this.billOf(isp, (slot) => links.perSecond(slot));
    const ended = rate("answered") + rate("failed");
    return {
      hitRatio: short(ratio(rate("cacheHits"), ended)),
      failedRatio: short(ratio(rate("failed"), ended)),
      delayMs: short(ratio(rate("delayNs"), rate("answered")) / NS_PER_MS),
      deliveredBps: short(8 * rate("deliveredBytes")),
      peeringBps: short(8 * rate("peeringBytes")),
      transitBps: short(8 * rate("transitBytes")),
      soldBps: short(8 * this.soldLinks[isp]!.reduce((sum, link) => sum + this.recent.links.perSecond(2 * link), 0)),
      bill: short(bill(this.recent)),
      startTransitBps: short(8 * rate("transitBytes", this.start)),
      startBill: short(bill(this.start)),
    };
  }

  /** On a scale that the start sets, so that a link whose load falls is seen to thin. */
  private levels(): string {
    const loads = Array.from({ length: 2 * this.links.length }, (_, slot) => this.recent.links.perSecond(slot));
    const top = loads.reduce((most, _, slot) => Math.max(most, this.start.links.perSecond(slot)), 0);
    const levels = loads.map((load) =>
      Math.min(TOP_LEVEL, Math.round(0.85 * TOP_LEVEL * ratio(Math.max(0, load), top) ** 0.6)),
    );
    return Buffer.from(levels.map((level) => LEVEL_ZERO + level)).toString("latin1");
  }

  private bpsTo(isp: number, links: readonly number[]): number {
    const slots = links.flatMap((link) =>
      this.links[link]!.to ? 2 * link + Number(this.links[link]!.from.isp !== isp) : [],
    );
    return short(8 * slots.reduce((sum, slot) => sum + this.recent.links.perSecond(slot), 0));
  }

  /** These go by wall time. */
  private agentFigures(views: readonly AgentView[]): Frame["agents"] {
    const byAgent = this.atlas.agents.map((_, agent) => views.find((view) => view.agent === agent));
    const wallMs = performance.now();
    const totals = byAgent.flatMap((view) => [view?.events ?? 0, view?.waitSeconds ?? 0]);
    this.agents.update(totals, (wallMs - this.lastWallMs) / 1000);
    this.lastWallMs = wallMs;
    return byAgent.map((view, agent) => ({
      clockNs: view?.clockNs ?? 0,
      eventsPerSecond: Math.round(this.agents.perSecond(2 * agent)),
      waitShare: short(Math.max(0, this.agents.perSecond(2 * agent + 1))),
    }));
  }
}
