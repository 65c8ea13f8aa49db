// What is said in HTTP before a connection becomes a WebSocket. The pulse's thread loads this too, so it is light.
import { createHash, timingSafeEqual } from "node:crypto";
import { createRequire } from "node:module";

/** Raise it with any change to the messages. */
const PROTOCOL = 4;
/** Two releases may simulate differently, so they do not share a run even if their messages are alike. */
export const VERSION = `protocol ${PROTOCOL} of Cachefed ${createRequire(import.meta.url)("cachefed/package.json").version}`;

/** The environment variable in which an agent gets its token, which keeps it out of process lists. */
export const TOKEN_VARIABLE = "CACHEFED_TOKEN";

export const VERSION_HEADER = "cachefed-version";
/** A secret that an agent's process makes up, by which it is told from another with the same token. */
export const SESSION_HEADER = "cachefed-session";
/** Present when the link has had a connection before. */
export const RESUME_HEADER = "cachefed-resume";
/** With it, an agent that is dialled shows that it is the one that was meant. */
export const PROOF_HEADER = "cachefed-proof";

export enum Status {
  Alive = 204,
  WrongToken = 401,
  NotFound = 404,
  Taken = 409,
  Evicted = 410,
  WrongVersion = 426,
  /** The only refusal that is not final. */
  AskAgain = 503,
}

/** What a proxy answers when it will not pass a request on just now. That says nothing about the other end. */
export function isProxysDelay(status: number): boolean {
  return status === 408 || status === 425 || status === 429;
}

export class Refusal extends Error {
  constructor(
    readonly status: Status,
    reason: string,
  ) {
    super(reason);
  }
}

export function credentials(token: string, session = ""): Record<string, string> {
  return { authorization: `Bearer ${token}`, [VERSION_HEADER]: VERSION, [SESSION_HEADER]: session };
}

const digestOf = (text: string): Buffer => createHash("sha256").update(text).digest();

/** A token or the like. It is compared in constant time, and cannot slip into a log with the object that holds it. */
export class Secret {
  readonly #text: string;
  readonly #digest: Buffer;

  constructor(text: string) {
    this.#text = text;
    this.#digest = digestOf(text);
  }

  equals(other: Secret): boolean {
    return timingSafeEqual(this.#digest, other.#digest);
  }

  reveal(): string {
    return this.#text;
  }
}
