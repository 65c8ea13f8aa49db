import { countAtMost } from "../maths/bisect.js";
import type { FlashCrowd } from "../scenario/demand.js";

/**
 * How flash crowds change an ISP's rate. Consumers live by a steady time that runs faster while the rate is multiplied,
 * which suits every kind of arrivals alike. Steady and elapsed time both count from `startNs`.
 */
export class RateProfile {
  /** Where each stretch of one rate begins, in elapsed and in steady time. */
  private readonly elapsedStartsNs: number[];
  private readonly steadyStartsNs = [0];
  private readonly factors: number[];

  constructor(crowds: readonly FlashCrowd[], startNs: number) {
    const edges = crowds.flatMap(({ from, duration }) => [from - startNs, from + duration - startNs]);
    const starts = [0, ...new Set(edges.filter((ns) => ns > 0))].sort((a, b) => a - b);
    this.elapsedStartsNs = starts;
    this.factors = starts.map((ns) =>
      crowds
        .filter(({ from, duration }) => from <= startNs + ns && startNs + ns < from + duration)
        .reduce((product, { rateFactor }) => product * rateFactor, 1),
    );
    for (let i = 1; i < starts.length; i++) {
      this.steadyStartsNs.push(this.steadyStartsNs[i - 1]! + (starts[i]! - starts[i - 1]!) * this.factors[i - 1]!);
    }
  }

  steadyNs(elapsedNs: number): number {
    const stretch = countAtMost(this.elapsedStartsNs, elapsedNs) - 1;
    return this.steadyStartsNs[stretch]! + (elapsedNs - this.elapsedStartsNs[stretch]!) * this.factors[stretch]!;
  }

  elapsedNs(steadyNs: number): number {
    const stretch = countAtMost(this.steadyStartsNs, steadyNs) - 1;
    const ns = this.elapsedStartsNs[stretch]! + (steadyNs - this.steadyStartsNs[stretch]!) / this.factors[stretch]!;
    // Rounding must not carry a time past those of the next stretch.
    return stretch + 1 < this.factors.length ? Math.min(ns, this.elapsedStartsNs[stretch + 1]!) : ns;
  }
}
