import type { Score } from "../scenario/match.js";

export interface MatchResults {
  /** Less than the measured time if all demand was stopped before the end. */
  playedSeconds: number;
  /** More than one in a tie. */
  winners: string[];
  scores: Record<string, Score>;
}
