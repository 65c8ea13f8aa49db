/** How far a difference from a paper is understood. */
export type Explanation = "shown by a run" | "unexplained after an attempt" | "not examined";

/** What to say of a row if it does not agree with the paper. */
export interface Cause {
  kind: Explanation | "too short";
  text: string;
}

export const NOT_EXAMINED: Cause = { kind: "not examined", text: "Unexplained." };

/** `text` names the run, and gives the figure of it that shows the cause. */
export function shown(text: string): Cause {
  return { kind: "shown by a run", text };
}

/** `attempt` says what was run in search of the cause, and what came of it. */
export function unexplained(attempt: string): Cause {
  return { kind: "unexplained after an attempt", text: `Unexplained. ${attempt}` };
}

/** The run had not settled, so its row gets no verdict: not even if it happens to agree. */
export function tooShort(evidence: string): Cause {
  return { kind: "too short", text: evidence };
}
