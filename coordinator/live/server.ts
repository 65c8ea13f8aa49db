import { once } from "node:events";
import { readFileSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { type AddressInfo, isIPv6, type Socket } from "node:net";
import { hostname, networkInterfaces } from "node:os";
import { join } from "node:path";
import { Server } from "socket.io";
import { RunError } from "../../shared/base/errors.js";
import { listenError } from "../../shared/net/addresses.js";
import { type ListenOptions, newServer } from "../../shared/net/listener.js";
import { PACKAGE_ROOT } from "../../shared/process/package-root.js";
import type { LiveIo } from "./audience.js";
import { isOwnRequest } from "./gate.js";

const PAGE_FOLDER = join(PACKAGE_ROOT, "dist", "dashboard");
const PAGE_FILES = [
  ["/", "index.html", "text/html"],
  ["/main.js", "main.js", "text/javascript"],
  ["/main.css", "main.css", "text/css"],
  ["/icon.svg", "icon.svg", "image/svg+xml"],
] as const;
const MOST_MESSAGE_BYTES = 4096;
const MOST_CONNECTIONS = 2000;

const HEADERS = {
  "Content-Security-Policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; base-uri 'none'; " +
    "form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
  "X-Content-Type-Options": "nosniff",
  "Referrer-Policy": "no-referrer",
  "Cache-Control": "no-cache",
};

export interface LiveServer {
  io: LiveIo;
  url: string;
  close(): Promise<void>;
}

/** Serves the page's few files from memory, so that no request's path ever reaches the file system. */
export async function startServer(host: string, port: number, tls: ListenOptions["tls"]): Promise<LiveServer> {
  const files = readPage();
  const names = [host, hostname(), `${hostname()}.local`].map((name) => name.toLowerCase());
  const http = (await newServer(tls)).on("request", (request: IncomingMessage, response: ServerResponse) => {
    const file = files.get(request.url?.split("?")[0] ?? "");
    if (!isOwnRequest(request.headers, names)) response.writeHead(403, HEADERS).end();
    else if (request.method !== "GET" && request.method !== "HEAD") response.writeHead(405, HEADERS).end();
    else if (!file) response.writeHead(404, HEADERS).end();
    else response.writeHead(200, { ...HEADERS, "Content-Type": `${file.type}; charset=utf-8` }).end(file.bytes);
  });
  http.maxConnections = MOST_CONNECTIONS;
  const connections = new Set<Socket>();
  http.on("connection", (socket) => connections.add(socket.once("close", () => connections.delete(socket))));
  const io: LiveIo = new Server(http, {
    serveClient: false,
    transports: ["websocket"],
    maxHttpBufferSize: MOST_MESSAGE_BYTES,
    connectTimeout: 10_000,
    allowRequest: (request, decide) => decide(null, isOwnRequest(request.headers, names)),
  });
  try {
    await once(http.listen(port, host), "listening");
  } catch (error) {
    throw listenError(host, port, error);
  }
  const reachable = reachableAt(host);
  return {
    io,
    url: `${tls ? "https" : "http"}://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${(http.address() as AddressInfo).port}/`,
    close: () => {
      // A stalled browser would never answer a polite goodbye.
      for (const socket of connections) socket.destroy();
      return io.close();
    },
  };
}

function readPage(): Map<string, { type: string; bytes: Buffer }> {
  try {
    return new Map(
      PAGE_FILES.map(([path, file, type]) => [path, { type, bytes: readFileSync(join(PAGE_FOLDER, file)) }]),
    );
  } catch (cause) {
    throw new RunError("The dashboard's page has not been built. Run npm run build.", { cause });
  }
}

/** An address that stands for all of the machine's is no use in a link. */
function reachableAt(host: string): string {
  if (host !== "0.0.0.0" && host !== "::") return host;
  const addresses = Object.values(networkInterfaces()).flatMap((each) => each ?? []);
  return addresses.find(({ internal, family }) => !internal && family === "IPv4")?.address ?? "localhost";
}
