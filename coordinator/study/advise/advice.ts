import { RunError } from "../../../shared/base/errors.js";
import type { Monthly } from "../../../shared/results/results.js";
import { type Estimate, estimate } from "../sweep/estimate.js";
import { type Candidate, partnersOf, schemeOf, setOf } from "./candidate.js";
import type { Choices } from "./choices.js";
import { meanOf, type Sample, type Simulator } from "./search.js";
import type { Mapping, Subject } from "./subject.js";
import { describeCandidate } from "./words.js";

/** One way to equip the ISP, and its mean figures. */
export interface Option {
  description: string;
  /** The paths and values, as for `--set`, that turn the scenario into it. */
  set: Mapping;
  totalBytes: number;
  monthly: Monthly;
  meanDelayMs: number;
  hitRatio: number;
}

/** What an agreement with one peer is worth in a month, all else being as recommended. */
export interface Deal {
  peer: string;
  isRecommended: boolean;
  ownGain: Estimate;
  /** Against the better of its own scheme and the one that it would run. Absent where it has no prices. */
  peerGain?: Estimate;
  /** The same for its transit, as a share. */
  peerTransitSaved: Estimate;
  /** The scheme that the peer would have to take up, if it does not run it. */
  peerNeeds?: string;
}

export interface Advice {
  isp: string;
  currency?: string;
  /** The recommendation in sentences. */
  text: string[];
  /** These figures, and the deals', are from runs that the search did not see. */
  best: Option;
  current: Option;
  /** In a month, against the scenario as it is. */
  saving: Estimate;
  deals: Deal[];
  /** False if nothing that was tried meets them. `best` is then what comes nearest. */
  meetsConstraints: boolean;
  /** With the search's own figures, the best first. */
  runnersUp: Option[];
  /** How many runs this call simulated. */
  simulated: number;
  warnings: string[];
}

export function optionOf(subject: Subject, candidate: Candidate, samples: readonly Sample[]): Option {
  const mean = (figure: string): number => meanOf(samples, subject.name, figure);
  return {
    description: describeCandidate(subject, candidate),
    set: setOf(subject, candidate),
    totalBytes: candidate.totalBytes ?? subject.totalBytes,
    monthly: {
      transit: mean("monthly.transit"),
      caches: mean("monthly.caches"),
      income: mean("monthly.income"),
      total: mean("monthly.total"),
    },
    meanDelayMs: mean("meanDelayMs"),
    hitRatio: mean("hitRatio"),
  };
}

/** Judges the search's choice, and each possible deal, by paired runs. */
export async function confirm(
  subject: Subject,
  choices: Choices,
  best: Candidate,
  simulate: Simulator,
): Promise<Pick<Advice, "best" | "current" | "saving" | "deals">> {
  const partners = partnersOf(subject, best);
  const peers = best.totalBytes === 0 ? [] : choices.peersFor(best);
  const variants = peers.map(({ name }) => {
    const others = partners.filter((partner) => partner !== name);
    const isIn = others.length < partners.length;
    const apart = isIn ? { ...best, partners: others } : best;
    return [
      isIn ? best : { ...best, partners: [...partners, name].sort() },
      apart,
      { ...apart, partners: others, idlePeer: name },
    ];
  });
  const [current, chosen, ...rest] = (await simulate([{}, best, ...variants.flat()])) as [
    Sample[],
    Sample[],
    ...Sample[][],
  ];
  if (current.length === 0 || chosen.length === 0)
    throw new RunError(
      "A run that was to confirm the advice has failed. Try the scenario with cachefed run to see why.",
    );
  const paired = (
    isp: string,
    figure: string,
    before: Sample[],
    after: Sample[],
    compare = (a: number, b: number) => a - b,
  ): Estimate =>
    estimate(after.map((sample, run) => compare(before[run]!.get(isp)![figure]!, sample.get(isp)![figure]!)));

  const deals = peers.flatMap(({ name, scheme }, place): Deal | [] => {
    const [together, apart, idle] = rest.slice(3 * place, 3 * place + 3) as [Sample[], Sample[], Sample[]];
    if ([together, apart, idle].some(({ length }) => length === 0)) return [];
    const isPriced = meanOf(apart, name, "monthly.transit") > 0;
    const figure = isPriced ? "monthly.total" : "transitBytes";
    const alone = meanOf(idle, name, figure) < meanOf(apart, name, figure) ? idle : apart;
    const { type } = schemeOf(subject, variants[place]![0]!);
    return {
      peer: name,
      isRecommended: partners.includes(name),
      ownGain: paired(subject.name, "monthly.total", apart, together),
      ...(isPriced && { peerGain: paired(name, "monthly.total", alone, together) }),
      peerTransitSaved: paired(name, "transitBytes", alone, together, (before, after) =>
        before > 0 ? 1 - after / before : 0,
      ),
      ...(type !== scheme.type && { peerNeeds: type }),
    };
  });
  return {
    best: optionOf(subject, best, chosen),
    current: optionOf(subject, {}, current),
    saving: paired(subject.name, "monthly.total", current, chosen),
    deals,
  };
}
