import { EventEmitter } from "node:events";
import { messageOf } from "../../../shared/base/errors.js";
import type { Outcome, Verdict } from "../../../shared/live/match.js";
import type { Atlas } from "../../../shared/live/page.js";
import type { Score } from "../../../shared/scenario/match.js";
import type { Script, WrittenIncident } from "../script/script.js";
import { canShare, carryOut, concernedBy, type Decision, ifPossible } from "./decisions.js";

/** Decisions are left out together only if their ISPs are this many peerings apart, where one's effect is lost in the noise. */
const LEAST_DISTANCE = 5;

/** A decision as it was made. */
export interface Taken {
  atNs: number;
  decision: Decision;
  text: string;
  /** Whether a person had a part in it. */
  isOfPeople: boolean;
  /** Where its incidents lie among the script's. */
  incidents: [from: number, to: number];
}

/** Plays the match from the start with what `write` puts into an empty script, and gives each ISP's score. */
export type PlayAgain = (write: (script: Script) => void) => Promise<number[]>;

/** Finds what each decision gained or cost, by playing the same requests again without it. */
export class Review extends EventEmitter<{ progress: [] }> {
  readonly outcome: Outcome;
  /** For each ISP that the decision concerned, by its index. */
  private readonly gains = new Map<Taken, Map<number, number>>();

  constructor(
    private readonly atlas: Atlas,
    private readonly taken: readonly Taken[],
    private readonly incidents: readonly WrittenIncident[],
    scores: Score[],
  ) {
    super();
    this.outcome = { scores, unjudged: taken.length };
  }

  verdictsFor(isp: number): Verdict[] {
    return this.taken
      .filter(({ decision }) => concernedBy(decision).includes(isp))
      .map((each) => ({ atNs: each.atNs, text: each.text, gain: this.gains.get(each)?.get(isp) ?? null }));
  }

  /** People's decisions come before those of bots. It never rejects: the outcome says what went wrong. */
  async judge(playAgain: PlayAgain): Promise<void> {
    const { outcome } = this;
    try {
      outcome.cooperation = await playAgain((script) => this.writeCooperation(script));
      this.emit("progress");
      for (const batch of batchesOf(this.taken, this.atlas)) {
        const without = await playAgain((script) => this.write(script, (each) => batch.includes(each)));
        for (const each of batch) {
          const gains = concernedBy(each.decision).map(
            (isp) => [isp, outcome.scores[isp]!.score - without[isp]!] as const,
          );
          this.gains.set(each, new Map(gains));
        }
        outcome.unjudged -= batch.length;
        this.emit("progress");
      }
    } catch (error) {
      outcome.fault = messageOf(error);
      this.emit("progress");
    }
  }

  /** Everyone buys the caches that they did, and all peers with a cache lend openly and for nothing, all the time. */
  private writeCooperation(script: Script): void {
    const shareAll = (atNs: number): void => {
      for (const [isp, { peers }] of this.atlas.isps.entries()) {
        for (const peer of peers.filter((each) => each > isp && canShare(script, each) && canShare(script, isp)))
          carryOut({ isp, peer, terms: { lending: "open", fee: 0 } }, script, atNs);
      }
    };
    shareAll(0);
    this.write(script, ({ decision }) => "peer" in decision, shareAll);
  }

  /** Without one decision a later one may be impossible, such as a deal by an ISP that then has no cache. */
  private write(script: Script, isLeftOut: (taken: Taken) => boolean, afterEach?: (atNs: number) => void): void {
    let done = 0;
    const copyUpTo = (end: number): void => {
      for (const incident of this.incidents.slice(done, end))
        ifPossible(() => script.add(Number.parseInt(String(incident.at), 10), incident));
    };
    for (const each of this.taken) {
      copyUpTo(each.incidents[0]);
      done = each.incidents[1];
      if (isLeftOut(each)) continue;
      ifPossible(() => carryOut(each.decision, script, each.atNs));
      afterEach?.(each.atNs);
    }
    copyUpTo(this.incidents.length);
  }
}

/** The decisions, in groups that can each be judged by one run. */
export function batchesOf(taken: readonly Taken[], { isps }: Pick<Atlas, "isps">): Taken[][] {
  const batches: { members: Taken[]; near: Set<number> }[] = [];
  for (const each of taken.toSorted((a, b) => Number(b.isOfPeople) - Number(a.isOfPeople))) {
    const concerned = concernedBy(each.decision);
    let batch = batches.find(({ near }) => !concerned.some((isp) => near.has(isp)));
    if (!batch) {
      batch = { members: [], near: new Set() };
      batches.push(batch);
    }
    batch.members.push(each);
    const near = new Set(concerned);
    for (let distance = 1; distance < LEAST_DISTANCE; distance++)
      for (const peer of [...near].flatMap((isp) => isps[isp]!.peers)) near.add(peer);
    for (const isp of near) batch.near.add(isp);
  }
  return batches.map(({ members }) => members);
}
