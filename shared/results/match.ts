/** An ISP's account of a match. `score` is `income` less all the rest. */
export interface Score {
  score: number;
  income: number;
  transit: number;
  caches: number;
  /** What it has paid its partners, less what they have paid it. */
  fees: number;
  /** The penalties. */
  waiting: number;
  failures: number;
}

export interface MatchResults {
  /** Less than the measured time if all demand was stopped before the end. */
  playedSeconds: number;
  /** More than one in a tie. */
  winners: string[];
  scores: Record<string, Score>;
}
