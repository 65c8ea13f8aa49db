import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, STATUS_CODES } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import { WebSocketServer } from "ws";
import { InputError, messageOf } from "../base/errors.js";
import { listenError, plainAddress } from "./addresses.js";
import { printable } from "./codec.js";
import {
  PROOF_HEADER,
  RESUME_HEADER,
  Refusal,
  SESSION_HEADER,
  Secret,
  Status,
  VERSION,
  VERSION_HEADER,
} from "./handshake.js";
import type { Link } from "./link.js";

/** Twice the most agents, so that they never push each other out. */
const MOST_STRANGERS = 512;
const STRANGER_MS = 5000;
const MOST_HEADER_BYTES = 4096;
const BACKLOG = 4096;

export interface ListenOptions {
  host: string;
  port?: number | undefined;
  /** In PEM. */
  tls?: { cert: Buffer; key: Buffer } | undefined;
  mostFrameBytes: number;
}

export interface Caller {
  token: Secret;
  session: Secret;
  isResuming: boolean;
  address: string;
}

/** Decides who gets in. It throws a `Refusal` for those who do not. */
export interface Gate {
  admit(caller: Caller): { link: Link; proof?: string };
  hearPulse?(caller: Caller): void;
}

export interface Listener {
  port: number;
  close(): void;
}

/** Until it has shown a token, a connection gets a few kilobytes, a few seconds and no WebSocket. */
export async function listen(options: ListenOptions, gate: Gate): Promise<Listener> {
  const server = await newServer(options.tls, MOST_HEADER_BYTES);
  const sockets = new Set<Socket>();
  // By the far end's address, as under TLS a request's socket is not the one that connected.
  const strangers = new Map<string, Socket>();
  const keyOf = (socket: Socket): string => `${socket.remoteAddress} ${socket.remotePort}`;
  server.on("connection", (socket: Socket) => {
    const key = keyOf(socket);
    sockets.add(socket);
    strangers.set(key, socket);
    if (strangers.size > MOST_STRANGERS) {
      const [oldest, itsSocket] = strangers.entries().next().value!;
      strangers.delete(oldest);
      itsSocket.destroy();
    }
    const timer = setTimeout(() => strangers.get(key) === socket && socket.destroy(), STRANGER_MS).unref();
    socket.once("close", () => {
      clearTimeout(timer);
      sockets.delete(socket);
      if (strangers.get(key) === socket) strangers.delete(key);
    });
  });

  const letIn = (request: IncomingMessage, admit: (caller: Caller) => void): void => {
    try {
      admit(callerOf(request));
      strangers.delete(keyOf(request.socket));
    } catch (error) {
      if (error instanceof Refusal) refuse(request.socket, error);
      else request.socket.destroy();
    }
  };
  server.on("request", (request, response) =>
    letIn(request, (caller) => {
      if (!gate.hearPulse) throw new Refusal(Status.NotFound, "This port is for the other agents of a run.");
      gate.hearPulse(caller);
      response.writeHead(Status.Alive).end();
    }),
  );
  server.on("upgrade", (request, socket, head) => {
    socket.on("error", () => {});
    letIn(request, (caller) => {
      const { link, proof } = gate.admit(caller);
      const upgrader = new WebSocketServer({ noServer: true, maxPayload: options.mostFrameBytes });
      if (proof) upgrader.on("headers", (headers) => headers.push(`${PROOF_HEADER}: ${proof}`));
      upgrader.handleUpgrade(request, socket, head, (webSocket) => link.attach(webSocket));
    });
  });

  const { host, port = 0 } = options;
  await once(server.listen({ host, port, backlog: BACKLOG }), "listening").catch((error) => {
    throw listenError(host, port, error);
  });
  // A connection that could not be accepted is tried again by its owner.
  server.on("error", () => {});
  return {
    port: (server.address() as AddressInfo).port,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}

/** It speaks HTTPS if there is a certificate. */
export async function newServer(tls: ListenOptions["tls"], maxHeaderSize?: number): Promise<Server> {
  if (!tls) return createServer({ maxHeaderSize });
  try {
    return (await import("node:https")).createServer({ ...tls, maxHeaderSize });
  } catch (error) {
    throw new InputError(`The certificate and key cannot be used: ${messageOf(error)}. They must be a pair, in PEM.`);
  }
}

function callerOf({ headers, socket }: IncomingMessage): Caller {
  const version = headers[VERSION_HEADER];
  if (version === undefined) throw new Refusal(Status.NotFound, "This port is for the agents of a Cachefed run.");
  if (version !== VERSION) {
    throw new Refusal(
      Status.WrongVersion,
      `The run speaks ${VERSION}, and this agent ${printable(String(version))}. Install the run's version.`,
    );
  }
  return {
    token: new Secret((headers.authorization ?? "").replace(/^Bearer /, "")),
    session: new Secret(String(headers[SESSION_HEADER])),
    isResuming: RESUME_HEADER in headers,
    address: plainAddress(socket.remoteAddress),
  };
}

function refuse(socket: Socket, { status, message }: Refusal): void {
  if (!socket.writable) return;
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
    "Connection: close",
    "Content-Type: text/plain; charset=utf-8",
    `Content-Length: ${Buffer.byteLength(message)}`,
  ];
  socket.end(`${head.join("\r\n")}\r\n\r\n${message}`, () => socket.destroy());
}
