import { type ChildProcess, fork } from "node:child_process";
import { Deferred } from "../../shared/deferred.js";
import type { FromWorker, Outcome, ToWorker } from "./tasks.js";

const STDERR = 2;

/** A process that does a sweep's tasks, one after another. */
export class SweepWorker {
  isAlive = true;
  private readonly child: ChildProcess;
  private readonly gone = new Deferred();
  private outcome = new Deferred<Outcome>();
  private onProgress: (fraction: number) => void = () => {};

  constructor(program: string) {
    this.child = fork(program, [String(process.pid)], {
      // The caller's own flags, such as --eval or --inspect, must not reach it. NODE_OPTIONS still does.
      execArgv: [],
      serialization: "advanced",
      stdio: ["ignore", STDERR, STDERR, "ipc"],
    });
    const end = (how: string): void => {
      this.isAlive = false;
      this.outcome.resolve({ type: "failed", isInputWrong: false, message: `its worker ${how}.` });
      this.gone.resolve();
    };
    this.child.on("error", (error) => end(`could not be started: ${error.message}`));
    this.child.once("exit", (code, signal) => end(signal ? `was killed by ${signal}` : `exited with code ${code}`));
    this.child.on("message", (message: FromWorker) => {
      if (message.type === "progress") this.onProgress(message.fraction);
      else this.outcome.resolve(message);
    });
  }

  /** Never rejects: the worker's death is the task's failure. */
  perform(task: ToWorker, onProgress: (fraction: number) => void): Promise<Outcome> {
    this.outcome = new Deferred();
    this.onProgress = onProgress;
    // Sending fails only to a process that is ending, and its exit says why.
    this.child.send?.(task, () => {});
    return this.outcome.promise;
  }

  /** Resolves when the process is gone. It writes no file, so it needs no gentler end. */
  stop(): Promise<void> {
    this.child.kill("SIGKILL");
    return this.gone.promise;
  }
}
