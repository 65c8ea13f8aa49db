// What holds for every Node process that Cachefed starts. The command line's first thread loads this, so it is light.

import { spawn } from "node:child_process";

const STDERR = 2;
const HEAP_FLAG = /^--max[-_](old[-_]space|semi[-_]space|heap)[-_]size/;
/** How a shell, `srun` or Windows tells of SIGABRT. */
const ABORTED = 134;

export const OUT_OF_MEMORY =
  "Give Node more, as with NODE_OPTIONS=--max-old-space-size=16000 for 16 GB, or spread a run over more --agents. " +
  '"cachefed check" estimates what it needs.';

/** This process's limits on its heap. Its other flags, such as --eval or --inspect, must not reach a child. */
export function heapFlags(): string[] {
  return process.execArgv.filter((flag) => HEAP_FLAG.test(flag));
}

export interface ChildCommand {
  words: readonly string[];
  /** What it has beyond this process's environment. */
  env?: Record<string, string>;
  /** Whether it is a Node process that exchanges messages with this one. */
  hasChannel?: boolean;
}

/** `how` goes on from the process's name. */
export type ChildNews = { type: "message"; message: unknown } | { type: "end"; how: string; isOutOfMemory: boolean };

export interface Child {
  pid: number | undefined;
  /** Fails only if the process is ending, and its end says why. */
  send(message: object): void;
  kill(signal: NodeJS.Signals): void;
}

export type ChildStarter = (command: ChildCommand, listener: (news: ChildNews) => void) => Child;

/** Starts a process whose output goes to this one's stderr. */
export let startChild: ChildStarter = ({ words: [program, ...words], env, hasChannel }, listener) => {
  const child = spawn(program!, words, {
    env: { ...process.env, ...env },
    stdio: ["ignore", STDERR, STDERR, ...(hasChannel ? (["ipc"] as const) : [])],
    serialization: "advanced",
  });
  const end = (how: string, isOutOfMemory = false): void => listener({ type: "end", how, isOutOfMemory });
  child.on("message", (message) => listener({ type: "message", message }));
  child.on("error", (error) => end(`could not be started: ${error.message}`));
  child.once("exit", (code, signal) => {
    // Node aborts when its heap is full, and hardly ever otherwise.
    if (signal === "SIGABRT" || code === ABORTED) end("was aborted, most likely as it ran out of memory", true);
    else end(signal ? `was killed by ${signal}` : `exited with code ${code}`);
  });
  return { pid: child.pid, send: (message) => child.send?.(message, () => {}), kill: (signal) => child.kill(signal) };
};

/** For a thread that leaves its processes to another. */
export function startChildrenWith(starter: ChildStarter): void {
  startChild = starter;
}

/** Ctrl-C and a hang-up reach every process of a terminal. It is for the parent to decide what they mean. */
export function leaveSignalsToParent(): void {
  for (const signal of ["SIGINT", "SIGHUP"]) process.on(signal, () => {});
}
