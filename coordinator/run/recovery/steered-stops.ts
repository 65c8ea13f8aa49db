import type { Change } from "../../../shared/plan/changes.js";
import type { Grant, Stop } from "../../../shared/plan/stops.js";

/**
 * Stands between the attempts at a run and whoever steers it from stop to stop, who has seen a past that must not be
 * undone. A new attempt is taken through that past again, with the same changes, and they hear of each stop only once.
 */
export class SteeredStops {
  private readonly changes: Change[] = [];
  /** The last stop that they have heard of, and their answer. */
  private last: { atNs: number; grant: Promise<Grant> } | undefined = undefined;

  constructor(private readonly onStop: (stop: Stop) => Promise<Grant>) {}

  /** Gives the grants of one attempt, which starts from time 0. */
  forAttempt(): (stop: Stop) => Promise<Grant> {
    const { last } = this;
    let turn = 0;
    return async (stop) => {
      if (!last || ++turn > 2) return this.ask(stop);
      const grant = await last.grant;
      return turn === 1
        ? { untilNs: last.atNs, changes: [...this.changes], hasLaterChanges: grant.hasLaterChanges }
        : { ...grant, changes: [] };
    };
  }

  private ask(stop: Stop): Promise<Grant> {
    const grant = this.onStop(stop).then((given) => {
      for (const change of given.changes ?? []) this.changes.push(change);
      return given;
    });
    this.last = { atNs: stop.atNs, grant };
    return grant;
  }
}
