import type { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { WebSocket } from "ws";
import { plainAddress } from "./addresses.js";
import { printable } from "./codec.js";
import { credentials, isProxysDelay, PROOF_HEADER, RESUME_HEADER, Refusal, Secret, Status } from "./handshake.js";
import { type Link, TICK_MS } from "./link.js";

const HANDSHAKE_MS = 3000;
/** The other end writes at least every other tick, unless it is busy. Then a new connection does no harm. */
const MOST_QUIET_TICKS = 6;
const FIRST_PAUSE_MS = 20;
const LONGEST_PAUSE_MS = 500;
const MOST_REFUSAL_BYTES = 1000;

export interface Target {
  url: string;
  token: string;
  session?: string | undefined;
  /** What the other end must answer. */
  proof?: string | undefined;
  /** Certificates to trust instead of the system's, in PEM. */
  ca?: string | undefined;
  mostFrameBytes: number;
}

/** The other machine took the connection, so the process exists. It is too busy to answer. */
export class Unanswered extends Error {}

/** Whether to dial again after this failure, the last of a series that has taken `seconds`. */
export type Patience = (error: NodeJS.ErrnoException, seconds: number) => boolean;

/** The end of a link that makes its connections. */
export class Dialler {
  /** This machine's address on the way to the other. */
  localAddress = "";
  private dropped: Promise<unknown> | undefined = undefined;

  constructor(
    private readonly link: Link,
    private readonly target: Target,
  ) {}

  /** Rejects with the last failure when patience ends, and at once with a refusal that is final. */
  async connect(isPatient: Patience): Promise<void> {
    // Added up try by try, as the time for which this process was busy is not the other's fault.
    let failingMs = 0;
    for (let pauseMs = FIRST_PAUSE_MS; !this.link.isClosed; pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS)) {
      const start = performance.now();
      try {
        return await this.dial();
      } catch (error) {
        failingMs += Math.min(performance.now() - start, HANDSHAKE_MS);
        const isFinal = error instanceof Refusal && error.status < 500 && !isProxysDelay(error.status);
        if (isFinal || !isPatient(error as Error, failingMs / 1000)) throw error;
        failingMs = error instanceof Unanswered ? 0 : failingMs + pauseMs;
      }
      await sleep(pauseMs);
    }
  }

  /** Connects again whenever the connection drops, until the link is closed. Rejects as `connect` does. */
  async maintain(isPatient: Patience): Promise<void> {
    while (!this.link.isClosed) {
      await Promise.all([this.dropped, sleep(FIRST_PAUSE_MS)]);
      await this.connect(isPatient);
    }
  }

  private dial(): Promise<void> {
    const { url, token, session, proof, ca, mostFrameBytes } = this.target;
    return new Promise((resolve, reject) => {
      let wire: Socket | undefined;
      const socket = new WebSocket(url, {
        headers: { ...credentials(token, session), ...(this.dropped && { [RESUME_HEADER]: "1" }) },
        ca,
        perMessageDeflate: false,
        maxPayload: mostFrameBytes,
        // Masking shields proxies from hostile web pages. Here it would only be a pass over every byte.
        generateMask: (mask) => mask.fill(0),
        finishRequest: (request) => request.once("socket", (used) => (wire = used)).end(),
      });
      const fail = (error: Error): void => {
        clearTimeout(timer);
        reject(error);
        socket.terminate();
      };
      const timer = setTimeout(
        () => fail(wire?.connecting === false ? new Unanswered("no answer") : new Error("no answer")),
        HANDSHAKE_MS,
      );
      socket.on("error", fail);
      socket.once("unexpected-response", (_, response) => {
        let reason = "";
        response.setEncoding("utf8").on("data", (text) => {
          reason += text;
          if (reason.length > MOST_REFUSAL_BYTES) response.destroy();
        });
        response.once("close", () => fail(new Refusal(response.statusCode!, printable(reason || "no reason given"))));
      });
      socket.once("upgrade", ({ headers }) => {
        if (proof === undefined || new Secret(proof).equals(new Secret(String(headers[PROOF_HEADER])))) return;
        fail(new Refusal(Status.WrongToken, "Another process answers at that address."));
      });
      socket.once("open", () => {
        socket.off("error", fail);
        clearTimeout(timer);
        this.localAddress = plainAddress(wire!.localAddress);
        this.dropped = watch(socket, wire!);
        this.link.attach(socket);
        resolve();
      });
    });
  }
}

/** Resolves when the connection has closed. It closes one that has gone quiet, as a lost route gives no error. */
function watch(socket: WebSocket, wire: Socket): Promise<void> {
  let bytesRead = 0;
  let quietTicks = 0;
  const ticker = setInterval(() => {
    quietTicks = wire.bytesRead === bytesRead ? quietTicks + 1 : 0;
    bytesRead = wire.bytesRead;
    if (quietTicks >= MOST_QUIET_TICKS) socket.terminate();
  }, TICK_MS).unref();
  return new Promise((resolve) => socket.once("close", () => resolve(clearInterval(ticker))));
}
