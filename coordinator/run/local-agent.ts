import { Deferred } from "../../shared/base/deferred.js";
import { TOKEN_VARIABLE } from "../../shared/net/handshake.js";
import { type Child, startChild } from "../../shared/process/child-process.js";

const WRAPPER_GRACE_MS = 5000;

export interface AgentCommand {
  words: readonly string[];
  /** Whether the process only stands for the agent, as `srun` does. It then needs time to end it. */
  isWrapper?: boolean;
}

/** An agent's process that the coordinator starts. */
export class LocalAgent {
  private readonly child: Child;
  private readonly gone = new Deferred();
  private isStopping = false;

  /** `onExit` is told how the process ended, unless it was stopped. */
  constructor(
    private readonly command: AgentCommand,
    token: string,
    onExit: (how: string, isOutOfMemory: boolean) => void,
  ) {
    this.child = startChild({ words: command.words, env: { [TOKEN_VARIABLE]: token } }, (news) => {
      if (news.type !== "end") return;
      this.gone.resolve();
      if (!this.isStopping) onExit(news.how, news.isOutOfMemory);
    });
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  get isWrapper(): boolean {
    return this.command.isWrapper === true;
  }

  /**
   * Resolves when the process is gone. An agent keeps nothing that would be worth a gentler end, but a wrapper whose
   * agent `isLeaving` is left to end by itself, as it would tally a signal as a failure.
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
