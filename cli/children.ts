// The first thread starts the processes that a command asks for. It can so end them when the command's thread is stuck,
// and they are listed under the process's own id, where tools look for them.
import { MessageChannel, type MessagePort, parentPort } from "node:worker_threads";
import {
  type Child,
  type ChildCommand,
  type ChildNews,
  type ChildStarter,
  startChild,
} from "../shared/process/child-process.js";

const STARTING = 0;
const NOT_STARTED = -1;

export interface ChildRequest {
  command: ChildCommand;
  /** For its messages, its end, and the signals to send it. */
  port: MessagePort;
  /** Where the asking thread waits for its id. */
  pid: Int32Array;
}

export const startInFirstThread: ChildStarter = (command, listener) => {
  const { port1: own, port2: port } = new MessageChannel();
  const pid = new Int32Array(new SharedArrayBuffer(4));
  parentPort!.postMessage({ command, port, pid } satisfies ChildRequest, [port]);
  Atomics.wait(pid, 0, STARTING);
  own.on("message", (news: ChildNews) => {
    if (news.type === "end") own.close();
    listener(news);
  });
  return {
    pid: pid[0] === NOT_STARTED ? undefined : pid[0],
    send: (message) => own.postMessage(message),
    kill: (signal) => own.postMessage(signal),
  };
};

/** The first thread's side. */
export class Children {
  private readonly living = new Set<Child>();

  start({ command, port, pid }: ChildRequest): void {
    const child = startChild(command, (news) => {
      if (news.type === "end") this.living.delete(child);
      port.postMessage(news);
    });
    this.living.add(child);
    port.on("message", (said) => (typeof said === "string" ? child.kill(said as NodeJS.Signals) : child.send(said)));
    Atomics.store(pid, 0, child.pid ?? NOT_STARTED);
    Atomics.notify(pid, 0);
  }

  /** None of them handles this signal but `srun`, which ends its step. */
  terminate(): void {
    for (const child of this.living) child.kill("SIGTERM");
  }
}
