import { RunError } from "../../../shared/base/errors.js";
import { sumOf } from "../../results/statistics.js";
import { type Candidate, partnersOf, setOf } from "./candidate.js";
import type { Choices } from "./choices.js";
import type { MissCurve } from "./miss-curve.js";
import type { Subject } from "./subject.js";

/** One run's figures, as in a sweep's `runs.csv`, by ISP. */
export type Sample = Map<string, Record<string, number>>;

/** Simulates candidates on the same requests. One that the scenario refuses, or whose run fails, has no samples. */
export type Simulator = (candidates: readonly Candidate[]) => Promise<Sample[][]>;

export interface Trial {
  candidate: Candidate;
  samples: Sample[];
  /** The ISP's monthly total, with something on top for each agreement. */
  cost: number;
  delayMs: number;
  /** How far it is from meeting the constraints; 0 if it does. */
  excess: number;
}

export interface SearchTask {
  subject: Subject;
  choices: Choices;
  curve: MissCurve;
  maxDelayMs: number | undefined;
  /** No further step is begun once so many candidates have been tried. */
  mostTrials: number;
  simulate: Simulator;
  /** Why the candidates for which `simulate` has given nothing could not be run. */
  faults?: Iterable<string>;
}

const NO_CACHE: Candidate = { totalBytes: 0 };
/** Losing requests is cheap, and no way to save. */
const MORE_FAILURES_ALLOWED = 0.001;
/** An agreement must save this share of the total, or chance would decide for it. */
const WORTH_AN_AGREEMENT = 0.01;
const STARTS = 3;
/** A smaller gain is not worth another round. */
const LEAST_GAIN = 0.002;

export const meanOf = (samples: readonly Sample[], isp: string, figure: string): number =>
  sumOf(samples, (sample) => sample.get(isp)![figure] ?? 0) / samples.length;

/** Starts from the size that theory gives, and changes one thing at a time for as long as that pays. */
export class Search {
  private readonly tried = new Map<string, Trial>();
  private readonly seen = new Set<string>();
  private asItIs!: Sample[];
  /** What the ISP would pay for transit without any cache. */
  bareTransit = 0;

  constructor(private readonly task: SearchTask) {}

  /** The best first. */
  get trials(): Trial[] {
    return [...this.tried.values()].sort(byMerit);
  }

  /** Without those that another size of the same would beat. */
  get bestOfEachKind(): Trial[] {
    const kinds = new Set<string>();
    return this.trials.filter(
      ({ candidate }) => !kinds.has(this.kindOf(candidate)) && kinds.add(this.kindOf(candidate)),
    );
  }

  /** Those that differ from the candidate in size alone, and itself. */
  sizesOf(candidate: Candidate): Trial[] {
    return this.trials.filter((trial) => this.kindOf(trial.candidate) === this.kindOf(candidate));
  }

  get isCutShort(): boolean {
    return this.seen.size >= this.task.mostTrials;
  }

  async run(): Promise<void> {
    const { subject, choices, simulate, faults = [] } = this.task;
    const [asItIs, bare] = await simulate([{}, NO_CACHE]);
    if (asItIs!.length === 0 || bare!.length === 0)
      throw new RunError(
        [
          "The search must first run the scenario both as it is and without this ISP's caches, and one of those runs failed.",
          ...faults,
        ].join("\n"),
      );
    this.asItIs = asItIs!;
    this.bareTransit = meanOf(bare!, subject.name, "monthly.transit");
    await this.attempt(choices.vary.includes("size") ? [{}, NO_CACHE] : [{}]);

    const totalBytes = this.sizeInTheory();
    const { wheres, policies } = choices;
    // Every place under a plain policy and a cooperative one, and every policy at the first place and the last.
    const pairs = wheres.flatMap((where, i) =>
      policies.flatMap((policy, j) =>
        j === 1 || j === 3 || policies.length <= 2 || i === 0 || i === wheres.length - 1 ? { where, policy } : [],
      ),
    );
    const firsts = await this.attempt(pairs.map((pair) => choices.sized(pair, totalBytes)));
    const starts = firsts.slice(0, STARTS).map(({ candidate }) => candidate);
    await this.attempt(
      starts.flatMap((start) => [...choices.resized(start, [0.5, 2]), ...choices.repartnered(start).slice(0, 1)]),
    );

    for (let before: Trial | undefined; !before || isWellAhead(this.leader, before); ) {
      before = this.leader;
      await this.step((best) => choices.repartnered(best));
      await this.step((best) => choices.resized(best, [0.35, 0.6, 1.7, 2.8]));
      await this.step((best) => choices.repoliced(best));
      await this.step((best) => choices.moved(best));
    }
    // Those that are close behind may only lack their own best size.
    const rivals = this.bestOfEachKind.slice(0, STARTS + 1).map(({ candidate }) => candidate);
    await this.attempt(rivals.flatMap((rival) => choices.resized(rival, [0.75, 1.35])));
    await this.step((best) => choices.moved(best));
    await this.attempt(choices.resized(this.leader.candidate, [0.25, 0.5, 0.7, 0.85, 1.2, 1.4, 2, 4]));
  }

  /** The best that has caches, as only such a one has others like it. */
  private get leader(): Trial {
    const { trials, task } = this;
    return trials.find(({ candidate }) => (candidate.totalBytes ?? task.subject.totalBytes) > 0) ?? trials[0]!;
  }

  private kindOf(candidate: Candidate): string {
    return candidate.totalBytes === 0 ? "" : JSON.stringify(setOf(this.task.subject, { ...candidate, totalBytes: 1 }));
  }

  private async step(othersLike: (best: Candidate) => Candidate[]): Promise<void> {
    if (!this.isCutShort) await this.attempt(othersLike(this.leader.candidate));
  }

  private sizeInTheory(): number {
    const { subject, curve } = this.task;
    const costOf = ({ bytes, missShare }: MissCurve[number]): number =>
      (subject.price.perGB * bytes) / 1e9 + this.bareTransit * missShare;
    const [best] = curve.toSorted((a, b) => costOf(a) - costOf(b));
    // Without a curve, the caches get a tenth of what transit costs.
    return best?.bytes ?? (subject.totalBytes || (1e8 * this.bareTransit) / subject.price.perGB);
  }

  /** Gives the trials of those that are new, the best first. */
  private async attempt(candidates: Candidate[]): Promise<Trial[]> {
    const { subject, simulate } = this.task;
    const keyOf = (candidate: Candidate): string => JSON.stringify(setOf(subject, candidate));
    const fresh = candidates.filter((candidate) => !this.seen.has(keyOf(candidate)) && this.seen.add(keyOf(candidate)));
    const trials: Trial[] = [];
    for (const [place, samples] of (await simulate(fresh)).entries()) {
      if (samples.length === 0) continue;
      const candidate = fresh[place]!;
      const excess = this.ownExcess(samples) + (await this.partnersLoss(candidate, samples));
      const total = meanOf(samples, subject.name, "monthly.total");
      const cost = total + Math.abs(total) * WORTH_AN_AGREEMENT * partnersOf(subject, candidate).length;
      trials.push({ candidate, samples, cost, delayMs: meanOf(samples, subject.name, "meanDelayMs"), excess });
      this.tried.set(keyOf(candidate), trials.at(-1)!);
    }
    return trials.sort(byMerit);
  }

  private ownExcess(samples: Sample[]): number {
    const { subject, choices, maxDelayMs } = this.task;
    const own = (figure: string, of = samples): number => meanOf(of, subject.name, figure);
    const failing = (of: Sample[]): number => own("failed", of) / Math.max(1, own("requests", of));
    return (
      over(own("meanDelayMs"), maxDelayMs) +
      over(own("monthly.caches"), choices.budget) +
      Math.max(0, failing(samples) - failing(this.asItIs) - MORE_FAILURES_ALLOWED)
    );
  }

  /** A peer accepts only what leaves it no worse off than it can be alone, with its own scheme or the one that it is asked to run. */
  private async partnersLoss(candidate: Candidate, samples: Sample[]): Promise<number> {
    const { subject, choices, simulate } = this.task;
    let loss = 0;
    for (const peer of choices.vary.includes("partners") ? partnersOf(subject, candidate) : []) {
      const policy = candidate.policy && { ...candidate.policy, placement: "lce", replacement: "lru" };
      const alone = (await simulate([NO_CACHE, { ...NO_CACHE, policy, idlePeer: peer }])).filter(
        ({ length }) => length > 0,
      );
      const figure = meanOf(alone[0]!, peer, "monthly.transit") > 0 ? "monthly.total" : "transitBytes";
      loss += over(meanOf(samples, peer, figure), Math.min(...alone.map((each) => meanOf(each, peer, figure))));
    }
    return loss;
  }
}

function over(amount: number, most = Number.POSITIVE_INFINITY): number {
  return amount > most ? (amount - most) / (Math.abs(most) || 1) : 0;
}

/** Many places for one cache cost the same, and then the delay decides. */
function byMerit(a: Trial, b: Trial): number {
  return a.excess - b.excess || Number(a.cost.toPrecision(4)) - Number(b.cost.toPrecision(4)) || a.delayMs - b.delayMs;
}

function isWellAhead(now: Trial, before: Trial): boolean {
  return now.excess < (1 - LEAST_GAIN) * before.excess || before.cost - now.cost > LEAST_GAIN * Math.abs(before.cost);
}
