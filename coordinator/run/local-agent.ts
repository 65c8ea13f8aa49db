import { type ChildProcess, spawn } from "node:child_process";
import { Deferred } from "../../shared/deferred.js";
import { TOKEN_VARIABLE } from "../../shared/net/handshake.js";

const STDERR = 2;
const WRAPPER_GRACE_MS = 5000;

export interface AgentCommand {
  words: readonly string[];
  /** Whether the process only stands for the agent, as `srun` does. It then needs time to end it. */
  isWrapper?: boolean;
}

/** An agent's process that the coordinator starts. */
export class LocalAgent {
  private readonly child: ChildProcess;
  private readonly gone = new Deferred();
  private isStopping = false;

  /** `onExit` is told how the process ended, unless it was stopped. */
  constructor(
    private readonly command: AgentCommand,
    token: string,
    onExit: (how: string) => void,
  ) {
    const [program, ...words] = command.words;
    this.child = spawn(program!, words, {
      env: { ...process.env, [TOKEN_VARIABLE]: token },
      stdio: ["ignore", STDERR, STDERR],
    });
    const end = (how: string): void => {
      this.gone.resolve();
      if (!this.isStopping) onExit(how);
    };
    this.child.once("error", (error) => end(`could not be started: ${error.message}`));
    this.child.once("exit", (code, signal) => end(signal ? `was killed by ${signal}` : `exited with code ${code}`));
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  get isWrapper(): boolean {
    return this.command.isWrapper === true;
  }

  /**
   * Resolves when the process is gone. An agent keeps nothing that would be worth a gentler end, but a wrapper whose
   * agent `isLeaving` is left to end by itself, as it would report a signal as a failure.
   */
  async stop(isLeaving = false): Promise<void> {
    this.isStopping = true;
    const { child } = this;
    if (!this.isWrapper) child.kill("SIGKILL");
    const terminateMs = isLeaving ? WRAPPER_GRACE_MS : 0;
    const timers = [
      setTimeout(() => child.kill("SIGTERM"), terminateMs),
      setTimeout(() => child.kill("SIGKILL"), terminateMs + WRAPPER_GRACE_MS),
    ];
    await this.gone.promise;
    for (const timer of timers) clearTimeout(timer);
  }
}
