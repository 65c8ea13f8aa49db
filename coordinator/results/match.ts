import { MONTH_SECONDS, NS_PER_SECOND } from "../../shared/base/units.js";
import type { MatchResults } from "../../shared/results/match.js";
import type { Score } from "../../shared/scenario/match.js";
import type { World } from "../world/world.js";

const NS_PER_HOUR = 3600 * NS_PER_SECOND;

/** What an ISP has run up since the warm-up. */
export interface Usage {
  transitBill: number;
  delayNs: number;
  failed: number;
}

/** A whole match stands for a month, so each byte, request and moment of waiting in it stands for this many. */
function monthFactor({ settings }: World): number {
  return (MONTH_SECONDS * NS_PER_SECOND) / (settings.durationNs - settings.warmupNs);
}

/** Each ISP's account at a time of the match. A live run and the results both take theirs from here. */
export function scoresAt(world: World, timeNs: number, usages: readonly Usage[]): Score[] {
  const { warmupNs, durationNs } = world.settings;
  const { rules, fees } = world.match!;
  const monthsSince = (fromNs: number): number =>
    Math.max(0, Math.min(timeNs, durationNs) - Math.max(fromNs, warmupNs)) / (durationNs - warmupNs);

  // Each new price adds its difference from the last, for the time since.
  const cachePrices = world.isps.map(({ plan }) => plan.caches.monthlyCost ?? 0);
  const caches = cachePrices.map((price) => price * monthsSince(0));
  for (const change of world.changes) {
    if (change.kind !== "equipment") continue;
    const price = change.caches.monthlyCost ?? 0;
    caches[change.isp]! += (price - cachePrices[change.isp]!) * monthsSince(change.timeNs);
    cachePrices[change.isp] = price;
  }
  const paid = caches.map(() => 0);
  const standing = new Map<string, number>();
  for (const { timeNs: fromNs, payer, payee, monthly } of fees) {
    const amount = (monthly - (standing.get(`${payer} ${payee}`) ?? 0)) * monthsSince(fromNs);
    standing.set(`${payer} ${payee}`, monthly).set(`${payee} ${payer}`, -monthly);
    paid[payer]! += amount;
    paid[payee]! -= amount;
  }

  const factor = monthFactor(world);
  return usages.map(({ transitBill, delayNs, failed }, isp) => {
    const income = inCents(rules.income * monthsSince(0));
    const costs = {
      transit: inCents(factor * transitBill),
      caches: inCents(caches[isp]!),
      fees: inCents(paid[isp]!),
      waiting: inCents((factor * rules.penalties.waiting * delayNs) / NS_PER_HOUR),
      failures: inCents(factor * rules.penalties.failure * failed),
    };
    return { score: inCents(Object.values(costs).reduce((left, cost) => left - cost, income)), income, ...costs };
  });
}

export function matchResults(world: World, usages: readonly Usage[]): MatchResults {
  const endNs = endOfPlayNs(world);
  const scores = scoresAt(world, endNs, usages);
  const names = world.isps.map(({ plan }) => plan.name);
  const best = Math.max(...scores.map(({ score }) => score));
  return {
    playedSeconds: Math.max(0, endNs - world.settings.warmupNs) / NS_PER_SECOND,
    winners: names.filter((_, isp) => scores[isp]!.score === best),
    scores: Object.fromEntries(names.map((name, isp) => [name, scores[isp]!])),
  };
}

/** A host who finishes early stops all demand, and no income, cache or fee counts after that. */
function endOfPlayNs({ isps, changes, settings: { durationNs } }: World): number {
  const endsNs = isps.map(({ plan }) => (plan.demand ? durationNs : 0));
  for (const change of changes)
    if (change.kind === "demand") endsNs[change.isp] = change.demand ? durationNs : change.timeNs;
  return Math.min(durationNs, Math.max(...endsNs));
}

/** Adding 0 turns -0 into 0. */
const inCents = (amount: number): number => Math.round(100 * amount) / 100 + 0;
