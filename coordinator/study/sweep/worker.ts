import { Deferred } from "../../../shared/base/deferred.js";
import { type Child, heapFlags, OUT_OF_MEMORY, startChild } from "../../../shared/process/child-process.js";
import type { FromWorker, Outcome, ToWorker } from "./tasks.js";

/** A process that does a sweep's tasks, one after another. */
export class SweepWorker {
  isAlive = true;
  private readonly child: Child;
  private readonly gone = new Deferred();
  private outcome = new Deferred<Outcome>();
  private onProgress: (fraction: number) => void = () => {};

  constructor(program: string) {
    const words = [process.execPath, ...heapFlags(), program, String(process.pid)];
    this.child = startChild({ words, hasChannel: true }, (news) => {
      if (news.type === "message") return this.hear(news.message as FromWorker);
      this.isAlive = false;
      const message = `its worker ${news.how}.${news.isOutOfMemory ? ` ${OUT_OF_MEMORY}` : ""}`;
      this.outcome.resolve({ type: "failed", isInputWrong: false, message });
      this.gone.resolve();
    });
  }

  /** Never rejects: the worker's death is the task's failure. */
  perform(task: ToWorker, onProgress: (fraction: number) => void): Promise<Outcome> {
    this.outcome = new Deferred();
    this.onProgress = onProgress;
    this.child.send(task);
    return this.outcome.promise;
  }

  /** Resolves when the process is gone. It writes no file, so it needs no gentler end. */
  stop(): Promise<void> {
    this.child.kill("SIGKILL");
    return this.gone.promise;
  }

  private hear(message: FromWorker): void {
    if (message.type === "progress") this.onProgress(message.fraction);
    else this.outcome.resolve(message);
  }
}
