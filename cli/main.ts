#!/usr/bin/env node
// The commands run in a second thread. Only the first hears signals, and it must hear them even while a long set-up or
// a plug-in that loops keeps the other busy. It also outlives a full heap, and can say what to do about it.
import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { SHARE_ENV, Worker } from "node:worker_threads";
import { OUT_OF_MEMORY } from "../shared/process/child-process.js";
import { type ChildRequest, Children } from "./children.js";
import type { Interruption } from "./interruption.js";

/** How long a command gets to stop in good order, and then its thread to stop at all. */
const GRACE_MS = 600;
const LAST_MS = 200;
/** npm passes on a Ctrl-C that has reached this process already. */
const ECHO_MS = 100;
const STDERR = 2;

const options = { argv: process.argv.slice(2), env: SHARE_ENV, stdout: true, stderr: true } as const;
const thread = new Worker(new URL("./program.js", import.meta.url), options);
/** What the command at work wants of a signal. Without it, a signal has its usual effect. */
let wanted: Interruption | undefined;
let signalledAt: number | undefined;
let isEnded = false;

const children = new Children();

thread.on("message", (said: ChildRequest | Interruption | undefined) => {
  if (said && "command" in said) children.start(said);
  else wanted = said;
});
thread.on("error", (error: NodeJS.ErrnoException) => {
  if (error?.code === "ERR_WORKER_OUT_OF_MEMORY") console.error(`Cachefed ran out of memory. ${OUT_OF_MEMORY}`);
  else console.error(error);
});
thread.on("exit", (code) => {
  children.terminate();
  process.exit(isEnded ? 1 : code);
});

// Node undoes what nohup has set, so this goes by nohup's other sign: no output is a terminal.
const isOnTerminal = isatty(1) || isatty(STDERR);
process
  .on("SIGINT", onSignal)
  .on("SIGTERM", onSignal)
  .on("SIGHUP", isOnTerminal ? onSignal : () => {});

function onSignal(signal: NodeJS.Signals): void {
  if (signalledAt !== undefined) {
    if (performance.now() - signalledAt > ECHO_MS) end(signal);
  } else if (wanted) {
    signalledAt = performance.now();
    thread.postMessage(signal);
    if (!wanted.isPatient) setTimeout(end, GRACE_MS, signal).unref();
  } else dieBy(signal);
}

function end(signal: NodeJS.Signals): void {
  if (isEnded) return;
  isEnded = true;
  setTimeout(dieBy, LAST_MS, signal).unref();
  void thread.terminate();
  try {
    if (wanted) writeSync(STDERR, `${isatty(STDERR) ? "\n" : ""}${wanted.lastWords}\n`);
  } catch {
    // The terminal has gone.
  }
}

function dieBy(signal: NodeJS.Signals): void {
  children.terminate();
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
}
