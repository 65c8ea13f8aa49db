import { createHash, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { Packr } from "msgpackr";
import { WebSocket, WebSocketServer } from "ws";

const LOOPBACK = "127.0.0.1";
const MAX_MESSAGE_BYTES = 2 ** 30;
const packr = new Packr({ moreTypes: true });

/** A WebSocket that carries typed messages. */
export class Channel<Incoming, Outgoing> {
  constructor(private readonly socket: WebSocket) {
    // Every error is followed by "close", which is where it is handled.
    socket.on("error", () => {});
  }

  send(message: Outgoing): void {
    this.socket.send(packr.pack(message));
  }

  /** `onEnd` is called when the connection closes, or when a message cannot be read or handled. */
  listen(onMessage: (message: Incoming) => void, onEnd: (fault?: unknown) => void): void {
    this.socket.on("message", (bytes: Buffer) => {
      try {
        onMessage(packr.unpack(bytes));
      } catch (fault) {
        onEnd(fault);
      }
    });
    this.socket.on("close", () => onEnd());
    this.socket.resume();
  }

  close(): void {
    this.socket.terminate();
  }
}

function sameSecret(a: string, b: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(a), digest(b));
}

export interface Listener {
  url: string;
  close(): void;
}

/** Listens on loopback, and lets in each of `seats` agents once, if it has the token. */
export async function listen<Incoming, Outgoing>(
  token: string,
  seats: number,
  onJoin: (seat: number, channel: Channel<Incoming, Outgoing>) => void,
): Promise<Listener> {
  const taken = new Set<number>();
  const seatOf = (url = ""): number => Number(/^\/(\d{1,6})$/.exec(url)?.[1]);
  const server = new WebSocketServer({
    host: LOOPBACK,
    port: 0,
    maxPayload: MAX_MESSAGE_BYTES,
    verifyClient: ({ req }, answer) => {
      const seat = seatOf(req.url);
      answer(sameSecret(req.headers.authorization ?? "", `Bearer ${token}`) && seat < seats && !taken.has(seat));
    },
  });
  server.on("connection", (socket, request) => {
    taken.add(seatOf(request.url));
    socket.pause();
    onJoin(seatOf(request.url), new Channel(socket));
  });
  await once(server, "listening");
  return {
    url: `ws://${LOOPBACK}:${(server.address() as AddressInfo).port}`,
    close() {
      for (const socket of server.clients) socket.terminate();
      server.close();
    },
  };
}

export async function dial<Incoming, Outgoing>(
  url: string,
  seat: number,
  token: string,
): Promise<Channel<Incoming, Outgoing>> {
  const socket = new WebSocket(`${url}/${seat}`, {
    headers: { authorization: `Bearer ${token}` },
    perMessageDeflate: false,
    maxPayload: MAX_MESSAGE_BYTES,
    // Masking shields proxies from hostile web pages. Here it would only be a pass over every byte.
    generateMask: (mask) => mask.fill(0),
  });
  // Paused until someone listens, so that no message is lost.
  socket.once("open", () => socket.pause());
  await once(socket, "open");
  return new Channel(socket);
}
