import { type ChildProcess, spawn } from "node:child_process";
import { Deferred } from "../../shared/deferred.js";
import { TOKEN_VARIABLE } from "../../shared/net/protocol.js";

const STDERR = 2;

/** An agent's process on this machine. */
export class LocalAgent {
  private readonly child: ChildProcess;
  private readonly gone = new Deferred();

  /** `onExit` is told how the process ended, whenever it does. */
  constructor(command: readonly string[], token: string, onExit: (how: string) => void) {
    this.child = spawn(process.execPath, command, {
      env: { ...process.env, [TOKEN_VARIABLE]: token },
      stdio: ["ignore", STDERR, STDERR],
    });
    const end = (how: string): void => {
      this.gone.resolve();
      onExit(how);
    };
    this.child.once("error", (error) => end(`could not be started: ${error.message}`));
    this.child.once("exit", (code, signal) => end(signal ? `was killed by ${signal}` : `exited with code ${code}`));
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  /** Resolves when the process is gone. An agent keeps nothing that would be worth a gentler end. */
  stop(): Promise<void> {
    this.child.kill("SIGKILL");
    return this.gone.promise;
  }
}
