import { writeSync } from "node:fs";
import { Writable } from "node:stream";
import { isatty, WriteStream } from "node:tty";

const STDOUT = 1;
const STDERR = 2;
const PAUSE_MS = 2;

/** Has this thread write its output itself. Node would queue it for the first thread, and hold it back during long work. */
export function useOwnStreams(): void {
  Object.defineProperty(process, "stderr", { value: streamFor(STDERR, () => {}) });
  Object.defineProperty(process, "stdout", { value: streamFor(STDOUT, stdoutHasFailed) });
}

function stdoutHasFailed({ code, message }: NodeJS.ErrnoException): void {
  // A reader that has seen enough, such as `head`, is no failure.
  if (code === "EPIPE") process.exit(0);
  console.error(`Could not write to stdout: ${message}`);
  process.exit(1);
}

function streamFor(file: number, onError: (error: NodeJS.ErrnoException) => void): Writable {
  if (isatty(file)) return new WriteStream(file).on("error", onError);
  return new Writable({
    write(bytes: Buffer, _, done) {
      for (let sent = 0; sent < bytes.length; ) {
        try {
          sent += writeSync(file, bytes, sent);
        } catch (error) {
          if ((error as NodeJS.ErrnoException).code !== "EAGAIN") {
            onError(error as NodeJS.ErrnoException);
            break;
          }
          Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
        }
      }
      done();
    },
  });
}
