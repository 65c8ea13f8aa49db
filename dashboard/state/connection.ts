import { io, type Socket } from "socket.io-client";
import type { Command } from "../../shared/live/commands.js";
import {
  type Answer,
  type Frame,
  type FromPage,
  MOST_POINTS,
  type Questions,
  type ToPage,
  type Welcome,
} from "../../shared/live/page.js";
import { withLines } from "../../shared/live/words.js";

export interface State {
  run?: Welcome | undefined;
  /** Why the page is not in touch with the run. */
  trouble?: string | undefined;
  /** The server's reason for the last thing that it refused. */
  refusal?: { text: string } | undefined;
}

/** What the panels show. */
export type Run = Welcome & { frame: Frame; connection: Connection };

/** Keeps the present state of the run, and asks the server's questions. */
export class Connection {
  state: State = {};
  private readonly socket: Socket<ToPage, FromPage>;
  private isShowing = false;

  /** Someone who gives a code gets a token, which goes into the address so that a reload keeps their seat. */
  constructor(
    auth: { token: string } | { code: string; name: string },
    private readonly show: (state: State) => void,
  ) {
    const socket = io({ transports: ["websocket"], auth });
    this.socket = socket;
    socket.on("welcome", (run) => {
      if (run.member) {
        socket.auth = { token: run.member.token };
        history.replaceState(null, "", `#${run.member.token}`);
      }
      this.update({ run, trouble: undefined });
    });
    socket.on("roll", (roll) => this.change(() => ({ roll })));
    socket.on("board", (board) => this.change(() => ({ board })));
    socket.on("feed", (lines) => this.change(({ feed }) => ({ feed: withLines(feed, lines) })));
    socket.on("frame", (frame) =>
      this.change(({ history }) => {
        const isNew = frame.point && frame.point.atNs !== history.at(-1)?.atNs;
        return { frame, history: isNew ? [...history, frame.point!].slice(-MOST_POINTS) : history };
      }),
    );
    socket.on("disconnect", (reason) => {
      const isRemoved = reason === "io server disconnect" && this.state.run?.member;
      this.update(
        isRemoved
          ? { run: undefined, trouble: "You are no longer in this run." }
          : { trouble: "The connection to the run is lost." },
      );
    });
    socket.on("connect_error", ({ message }) =>
      this.update({ trouble: socket.active ? "The run cannot be reached. Trying again…" : message }),
    );
  }

  async ask<Name extends keyof Questions>(
    name: Name,
    question: Questions[Name][0],
  ): Promise<Answer<Questions[Name][1]>> {
    // A command that was held back until the connection returned would come as a surprise.
    if (!this.socket.connected) return { refusal: "The run cannot be reached." };
    return (this.socket as Socket).emitWithAck(name as string, question).catch(() => ({ refusal: "No answer came." }));
  }

  /** As `ask`, but a refusal is put on the page. */
  async insist<Name extends keyof Questions>(
    name: Name,
    question: Questions[Name][0],
  ): Promise<Questions[Name][1] | undefined> {
    const answer = await this.ask(name, question);
    this.update({ refusal: "refusal" in answer ? { text: answer.refusal } : undefined });
    return "value" in answer ? answer.value : undefined;
  }

  command(command: Command): void {
    void this.insist("command", command);
  }

  close(): void {
    this.socket.off().close();
  }

  dismiss(): void {
    this.update({ refusal: undefined });
  }

  private change(changed: (run: Welcome) => Partial<Welcome>): void {
    const { run } = this.state;
    if (run) this.update({ run: { ...run, ...changed(run) } });
  }

  /** However many messages come, the page is drawn once for each repaint, and not at all in a hidden tab. */
  private update(changed: State): void {
    this.state = { ...this.state, ...changed };
    if (this.isShowing) return;
    this.isShowing = true;
    requestAnimationFrame(() => {
      this.isShowing = false;
      this.show(this.state);
    });
  }
}
