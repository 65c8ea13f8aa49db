import type { WebSocket } from "ws";
import { Offence } from "../base/offence.js";
import { ACKNOWLEDGEMENT_BYTES } from "./frames.js";

export const TICK_MS = 1000;
const MOST_UNACKNOWLEDGED_BYTES = 2 ** 31;
const CLOSE_GRACE_MS = 1000;

/**
 * An ordered stream of frames that outlives its connections.
 *
 * Each frame starts with the count of those received, and is kept until the other end's count covers it. A new
 * connection starts with a bare count from either end, after which each sends again what the other lacks.
 */
export class Link {
  isClosed = false;
  /** Set whenever anything comes, a bare count too. It is for the owner to clear. */
  hasHeard = false;
  private socket: WebSocket | undefined = undefined;
  /** Whether the other end's count has come over this connection. */
  private isInStep = false;
  private isIdle = true;
  private received = 0;
  private acknowledged = 0;
  private readonly kept: Buffer[] = [];
  private keptBytes = 0;
  private readonly ticker = setInterval(() => this.tick(), TICK_MS).unref();

  /** `onFault` gets an `Offence` of the other end, or whatever `onFrame` throws. No frame is taken after that. */
  constructor(
    private readonly onFrame: (frame: Buffer) => void,
    private readonly onFault: (fault: unknown) => void,
  ) {}

  get isConnected(): boolean {
    return this.socket !== undefined;
  }

  /** Goes on over this connection, in place of any other. */
  attach(socket: WebSocket): void {
    this.socket?.terminate();
    this.socket = socket;
    this.isInStep = false;
    let hasFailed = false;
    const fail = (fault: unknown): void => {
      if (!hasFailed && this.socket === socket && !this.isClosed) this.onFault(fault);
      hasFailed = true;
    };
    socket.on("message", (frame: Buffer, isBinary) => {
      if (this.socket !== socket || hasFailed || this.isClosed) return;
      try {
        this.take(frame, isBinary);
      } catch (fault) {
        fail(fault);
      }
    });
    socket.on("error", ({ code = "" }: NodeJS.ErrnoException) => {
      // Any other error is the network's, and the connection is made anew.
      if (/^WS_ERR_.*_LENGTH$/.test(code)) fail(new Offence("sent an oversized frame"));
      else if (code.startsWith("WS_ERR_")) fail(new Offence("sent bytes that are no WebSocket frame"));
    });
    socket.on("close", () => {
      if (this.socket === socket) [this.socket, this.isInStep] = [undefined, false];
    });
    if (this.isClosed) socket.terminate();
    else this.write(Buffer.allocUnsafe(ACKNOWLEDGEMENT_BYTES));
  }

  /** The frame belongs to the link from now on. */
  send(frame: Buffer): void {
    if (this.isClosed) return;
    this.kept.push(frame);
    this.keptBytes += frame.length;
    if (this.isInStep) this.write(frame);
  }

  /** Ends the link, after a short while for what has been sent to arrive. */
  async finish(): Promise<void> {
    const { socket } = this;
    if (socket) {
      if (!this.isInStep) await this.untilEmitted(socket, "message");
      socket.close();
      await this.untilEmitted(socket, "close");
    }
    this.close();
  }

  close(): void {
    this.isClosed = true;
    this.isInStep = false;
    this.kept.length = 0;
    clearInterval(this.ticker);
    this.socket?.terminate();
  }

  private untilEmitted(socket: WebSocket, event: string): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, socket.readyState === socket.CLOSED ? 0 : CLOSE_GRACE_MS);
      socket.once(event, () => {
        clearTimeout(timer);
        resolve();
      });
    });
  }

  private take(frame: Buffer, isBinary: boolean): void {
    if (!isBinary || frame.length < ACKNOWLEDGEMENT_BYTES) throw new Offence("sent a message that cannot be read");
    const count = frame.readUInt32LE(0);
    let newly = (count - this.acknowledged) >>> 0;
    if (newly > this.kept.length) throw new Offence("sent a message that cannot be read");
    for (; newly > 0; newly--) this.keptBytes -= this.kept.shift()!.length;
    this.acknowledged = count;
    this.hasHeard = true;
    if (this.keptBytes > MOST_UNACKNOWLEDGED_BYTES) throw new Offence("fell too far behind in acknowledging messages");
    if (!this.isInStep) {
      this.isInStep = true;
      for (const missed of this.kept) this.write(missed);
    }
    if (frame.length === ACKNOWLEDGEMENT_BYTES) return;
    this.received = (this.received + 1) >>> 0;
    this.onFrame(frame);
  }

  private write(frame: Buffer): void {
    frame.writeUInt32LE(this.received, 0);
    this.isIdle = false;
    this.socket!.send(frame);
  }

  /** A bare count frees the other end's frames, and shows it that the connection works. */
  private tick(): void {
    if (this.isIdle && this.isInStep) this.write(Buffer.allocUnsafe(ACKNOWLEDGEMENT_BYTES));
    this.isIdle = true;
  }
}
