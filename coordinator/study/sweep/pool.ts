import type { Outcome, Setting, Task } from "./tasks.js";
import { SweepWorker } from "./worker.js";

export interface TaskListener {
  onProgress?(index: number, fraction: number): void;
  onOutcome(index: number, outcome: Outcome): void;
}

/** Worker processes that are started when first needed and replaced when they die. The owner must close it. */
export class WorkerPool {
  private readonly workers: SweepWorker[] = [];
  private isClosed = false;
  private readonly abort = (): void => void this.close();

  constructor(
    private readonly program: string,
    readonly size: number,
    private readonly setting: Setting,
    private readonly signal: AbortSignal | undefined,
  ) {
    signal?.addEventListener("abort", this.abort);
  }

  /** Does all tasks, each on the next worker that is free. Rejects with the signal's reason if it is aborted. */
  async perform(tasks: readonly Task[], listener: TaskListener): Promise<void> {
    this.signal?.throwIfAborted();
    let next = 0;
    const serve = async (seat: number): Promise<void> => {
      while (next < tasks.length && !this.isClosed) {
        const index = next++;
        if (!this.workers[seat]?.isAlive) this.workers[seat] = new SweepWorker(this.program);
        const outcome = await this.workers[seat]!.perform({ ...this.setting, ...tasks[index]! }, (fraction) =>
          listener.onProgress?.(index, fraction),
        );
        if (!this.isClosed) listener.onOutcome(index, outcome);
      }
    };
    await Promise.all(Array.from({ length: Math.min(this.size, tasks.length) }, (_, seat) => serve(seat)));
    this.signal?.throwIfAborted();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.signal?.removeEventListener("abort", this.abort);
    await Promise.all(this.workers.map((worker) => worker.stop()));
  }
}
