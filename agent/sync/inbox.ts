import type { Batch } from "./rounds.js";

/** Sorts the batches that come in by round: a fast agent's next one may overtake a slow agent's present one. */
export class Inbox {
  private readonly rounds = new Map<number, Map<number, Batch>>();
  private waiter: { round: number; resolve(batches: Map<number, Batch>): void } | undefined = undefined;

  constructor(private readonly peers: number) {}

  deliver(from: number, batch: Batch): void {
    const batches = this.batchesOf(batch.round).set(from, batch);
    if (this.waiter?.round !== batch.round || batches.size < this.peers) return;
    this.rounds.delete(batch.round);
    this.waiter.resolve(batches);
    this.waiter = undefined;
  }

  /** Every peer's batch for the round. */
  receive(round: number): Promise<Map<number, Batch>> {
    const batches = this.batchesOf(round);
    if (batches.size === this.peers) {
      this.rounds.delete(round);
      return Promise.resolve(batches);
    }
    return new Promise((resolve) => {
      this.waiter = { round, resolve };
    });
  }

  private batchesOf(round: number): Map<number, Batch> {
    let batches = this.rounds.get(round);
    if (!batches) {
      batches = new Map();
      this.rounds.set(round, batches);
    }
    return batches;
  }
}
