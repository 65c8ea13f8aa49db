import { InputError, messageOf } from "../base/errors.js";

export const LOOPBACK = "127.0.0.1";

/** An IPv4 address as such, even from a socket that listens on both families. */
export function plainAddress(address = ""): string {
  return address.replace(/^::ffff:(?=\d+\.)/, "");
}

export function isLoopback(host: string): boolean {
  return /^(localhost|\[?::1\]?|127(\.\d{1,3}){3})$/.test(plainAddress(host));
}

export function isWildcard(host: string): boolean {
  return host === "0.0.0.0" || host === "::";
}

export function socketUrl(host: string, port: number, isSecure = false): string {
  return `${isSecure ? "wss" : "ws"}://${host.includes(":") ? `[${host}]` : host}:${port}`;
}

/** Checks an address that the user gave. */
export function parseSocketUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^wss?:$/.test(url.protocol) || url.username || url.password || url.search || url.hash)
    throw new InputError("Expected the coordinator's address, such as ws://127.0.0.1:4000 or wss://example.org.");
  return url.pathname === "/" ? url.origin : url.href;
}

/** Why a server could not start. */
export function listenError(host: string, port: number, error: unknown): InputError {
  const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
  const problem = isTaken ? "another program is using it" : messageOf(error);
  const where = port ? `${host}, port ${port}` : host;
  return new InputError(`Cannot listen on ${where}: ${problem}. Choose another host or port.`);
}

/** The same words at either end. */
export function plainTextWarning(where: string): string {
  return (
    `${where} is not encrypted, and reaches beyond this machine: whoever is on the path can read the tokens and change the run. ` +
    "On a network that you do not trust, give the coordinator --cert and --key."
  );
}
