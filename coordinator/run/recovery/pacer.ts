import { formatTime, MAX_TIME_NS, plural } from "../../../shared/base/units.js";
import type { Checkpointing } from "../../../shared/net/execution.js";
import type { Holdings, SaveOutcome } from "../../../shared/net/protocol.js";
import { type Grant, type Stop, TO_THE_END } from "../../../shared/plan/stops.js";
import type { RunFolder } from "./run-folder.js";

const LEAST_DEFAULT_SECONDS = 30;
/** By default the run goes on for this many times as long as the last checkpoint took. */
const WORK_PER_COST = 40;
const LEGS_PER_INTERVAL = 4;
const LEG_PER_STOP = 10;
/** A leg that follows a checkpoint starts slowly, however short it is. Aiming below that would shrink every leg to nothing. */
const LEAST_LEG_SECONDS = 0.005;
const MOST_GROWTH = 4;
const FIRST_LEG_SHARE = 2 ** -16;
/** A quiet start says nothing of the speed later on, so no leg takes more of the expected run than this. */
const LONGEST_LEG_SHARE = 1 / 16;

/**
 * Spaces a run's checkpoints in wall time. Stops lie in simulated time, so each leg is sized by the speed of the last.
 * A run that ends before a checkpoint is due has paid for some twenty stops, and has written nothing.
 */
export class Pacer implements Checkpointing {
  count = 0;
  seconds = 0;
  private intervalSeconds: number;
  private legNs: number;
  /** In wall time: when the present leg began, and when the last checkpoint or the attempt did. */
  private legStart: number | undefined = undefined;
  private savedAt = 0;
  /** What a stop costs by itself, going by the quickest leg. Aiming below it would shrink the legs to single events. */
  private stopSeconds = Number.POSITIVE_INFINITY;
  private attempts = 0;
  private canSave = true;

  constructor(
    private readonly home: RunFolder,
    private readonly expectedEndNs: number,
    private readonly note: (line: string) => void,
  ) {
    this.intervalSeconds = home.everySeconds ?? LEAST_DEFAULT_SECONDS;
    this.legNs = Math.max(1, Math.min(MAX_TIME_NS, expectedEndNs) * FIRST_LEG_SHARE);
  }

  get runId(): string {
    return this.home.runId;
  }

  get folder(): string {
    return this.home.path;
  }

  chooseStart(holdings: readonly Holdings[]): number {
    const common = holdings[0]!.stopsNs.filter((atNs) => holdings.every(({ stopsNs }) => stopsNs.includes(atNs)));
    const fromNs = Math.max(0, ...common);
    for (const [fault, how] of [
      ["damaged", "damaged"],
      ["outdated", "written by another version"],
    ] as const) {
      const files = holdings.reduce((sum, each) => sum + each[fault], 0);
      if (files > 0) this.note(`Passed over ${plural(files, "checkpoint file")}: ${how}.`);
    }
    if (fromNs > 0) this.note(`Going on from the checkpoint at ${formatTime(fromNs)}.`);
    else if (this.attempts > 0 || this.home.isResumed)
      this.note("There is no checkpoint that every agent has, so the run starts again from time 0.");
    this.attempts++;
    this.legStart = undefined;
    return fromNs;
  }

  async atStop({ atNs, nextNs }: Stop, save: () => Promise<SaveOutcome[]>): Promise<Grant> {
    if (nextNs > MAX_TIME_NS || this.intervalSeconds === Number.POSITIVE_INFINITY) return TO_THE_END;
    const now = performance.now() / 1000;
    if (this.legStart === undefined) this.savedAt = now;
    else {
      this.stopSeconds = Math.min(now - this.legStart, this.stopSeconds);
      const wantedSeconds = Math.max(
        this.intervalSeconds / LEGS_PER_INTERVAL,
        LEG_PER_STOP * this.stopSeconds,
        LEAST_LEG_SECONDS,
      );
      this.legNs = Math.max(1, this.legNs * Math.min(MOST_GROWTH, wantedSeconds / (now - this.legStart)));
      const longestNs = Math.max(this.expectedEndNs, MOST_GROWTH * (atNs - this.expectedEndNs)) * LONGEST_LEG_SHARE;
      this.legNs = Math.min(this.legNs, Math.max(1, longestNs), MAX_TIME_NS);
      if (this.canSave && now - this.savedAt >= this.intervalSeconds) await this.checkpoint(save);
    }
    this.legStart = performance.now() / 1000;
    return this.canSave ? { untilNs: Math.ceil(nextNs + this.legNs) } : TO_THE_END;
  }

  private async checkpoint(save: () => Promise<SaveOutcome[]>): Promise<void> {
    const start = performance.now() / 1000;
    await this.home.write();
    const outcomes = await save();
    this.savedAt = performance.now() / 1000;
    this.seconds += this.savedAt - start;
    if (this.home.everySeconds === undefined)
      this.intervalSeconds = Math.max(LEAST_DEFAULT_SECONDS, WORK_PER_COST * (this.savedAt - start));
    const agent = outcomes.findIndex((outcome) => outcome !== "saved");
    if (agent < 0) this.count++;
    else if (outcomes.includes("unsavable")) {
      this.canSave = false;
      this.note("An agent cannot save its state, so after a fault the run starts again from time 0.");
    } else this.note(`Agent ${agent + 1} could not write its checkpoint. The run goes on without it.`);
  }
}
