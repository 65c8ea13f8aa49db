import type { MeterReading } from "../../shared/results/tally.js";
import { grown, NO_DOUBLES } from "../tables/columns.js";

/** Measures the Data payload that comes in over a link with a price. */
export class Meter {
  private bytes = 0;
  private samples = NO_DOUBLES;

  constructor(
    private readonly startNs: number,
    private readonly intervalNs: number | undefined,
  ) {}

  add(nowNs: number, bytes: number): void {
    this.bytes += bytes;
    if (this.intervalNs === undefined) return;
    const sample = Math.floor((nowNs - this.startNs) / this.intervalNs);
    if (sample >= this.samples.length) this.samples = grown(this.samples, sample);
    this.samples[sample]! += bytes;
  }

  read(port: number): MeterReading {
    return { port, bytes: this.bytes, samples: this.samples };
  }
}
