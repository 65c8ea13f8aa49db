import { Offence } from "../../shared/base/offence.js";
import type { Batch } from "./batch.js";

/** Sorts the batches that come in by round: a fast agent's next one may overtake a slow agent's present one. */
export class Inbox {
  /** The first round that has not been handed out. No peer can be more than one ahead, as it needs this agent's batch. */
  private round = 0;
  private present = new Map<number, Batch>();
  private next = new Map<number, Batch>();
  private waiter: ((batches: Map<number, Batch>) => void) | undefined = undefined;

  constructor(private readonly peers: number) {}

  deliver(from: number, batch: Batch): void {
    const batches = batch.round === this.round ? this.present : batch.round === this.round + 1 ? this.next : undefined;
    if (!batches || batches.has(from)) throw new Offence(`sent a batch for round ${batch.round} out of turn`, from);
    batches.set(from, batch);
    const { waiter } = this;
    if (!waiter || this.present.size < this.peers) return;
    this.waiter = undefined;
    waiter(this.turn());
  }

  /** Every peer's batch for the next round. */
  receive(): Promise<Map<number, Batch>> {
    if (this.present.size === this.peers) return Promise.resolve(this.turn());
    return new Promise((resolve) => {
      this.waiter = resolve;
    });
  }

  private turn(): Map<number, Batch> {
    const batches = this.present;
    this.present = this.next;
    this.next = new Map();
    this.round++;
    return batches;
  }
}
