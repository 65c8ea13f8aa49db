import { createHash } from "node:crypto";
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
} from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { FileBytes, piecesOf, writeAt } from "./file-pieces.js";

const MAGIC = "cachefed checkpoint\n";
const DIGEST_BYTES = 32;
const MOST_HEADER_BYTES = 4096;
const KEPT = 2;

const headerSchema = z.object({ layout: z.string(), owner: z.string(), atNs: z.number(), rounds: z.number() });

export interface Checkpoint<State> {
  atNs: number;
  /** The rounds before it. */
  rounds: number;
  state: State;
}

/**
 * One agent's checkpoints on disk. A file holds a fixed first line, the SHA-256 of the rest, a line of JSON and the
 * state. Its name is made here, of a hash and a number, so nobody else has a say in a path.
 */
export class CheckpointFiles {
  /** `owner` is a hash in hexadecimal. */
  constructor(
    private readonly folder: string,
    private readonly owner: string,
  ) {}

  /** The stops that have a file, in ascending order. */
  list(): number[] {
    const name = new RegExp(`^${this.owner}-(\\d+)\\.checkpoint$`);
    return this.names()
      .flatMap((file) => name.exec(file)?.[1] ?? [])
      .map(Number)
      .sort((a, b) => a - b);
  }

  /** The file appears whole or not at all. `layout` tells the versions of the state apart. */
  write({ atNs, rounds, state }: Checkpoint<readonly Uint8Array[]>, layout: string): void {
    const header = Buffer.from(`${JSON.stringify({ layout, owner: this.owner, atNs, rounds })}\n`);
    const staged = join(this.folder, `${this.owner}.part`);
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    try {
      writeSealed(staged, [header, ...state]);
      renameSync(staged, this.pathOf(atNs));
    } finally {
      rmSync(staged, { force: true });
    }
  }

  /** The caller must close the state. */
  open(atNs: number, layout: string): Checkpoint<FileBytes> | "damaged" | "outdated" {
    let state: FileBytes | undefined;
    let fault: "damaged" | "outdated" = "damaged";
    try {
      state = new FileBytes(this.pathOf(atNs));
      if (breakSeal(state)) {
        const line = state.take(state.subarray(0, MOST_HEADER_BYTES).indexOf("\n") + 1);
        const header = headerSchema.safeParse(JSON.parse(line.toString())).data;
        if (header?.layout !== layout) fault = "outdated";
        else if (header.owner === this.owner && header.atNs === atNs) return { atNs, rounds: header.rounds, state };
      }
    } catch {
      // What cannot be read counts as damaged.
    }
    state?.close();
    return fault;
  }

  /** Keeps the last two up to this stop. Every agent must have come that far. */
  keepUpTo(atNs: number): void {
    const stopsNs = this.list();
    const kept = stopsNs.filter((stopNs) => stopNs <= atNs).slice(-KEPT);
    for (const stopNs of stopsNs) if (!kept.includes(stopNs)) this.remove(stopNs);
  }

  remove(atNs: number): void {
    rmSync(this.pathOf(atNs), { force: true });
  }

  removeAll(): void {
    for (const name of this.names()) if (name.startsWith(this.owner)) rmSync(join(this.folder, name), { force: true });
    try {
      rmdirSync(this.folder);
    } catch {
      // It is not there, or holds something of another's.
    }
  }

  private names(): string[] {
    return existsSync(this.folder) ? readdirSync(this.folder) : [];
  }

  private pathOf(atNs: number): string {
    return join(this.folder, `${this.owner}-${atNs}.checkpoint`);
  }
}

function writeSealed(path: string, body: readonly Uint8Array[]): void {
  const file = openSync(path, "w", 0o600);
  try {
    const hash = createHash("sha256");
    let position = MAGIC.length + DIGEST_BYTES;
    for (const piece of piecesOf(body)) {
      hash.update(piece);
      writeAt(file, position, piece);
      position += piece.length;
    }
    writeAt(file, 0, Buffer.concat([Buffer.from(MAGIC), hash.digest()]));
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/** Takes off the first line and the digest, and says whether they fit the rest. */
function breakSeal(bytes: FileBytes): boolean {
  if (bytes.take(MAGIC.length).toString("latin1") !== MAGIC) return false;
  const digest = bytes.take(DIGEST_BYTES);
  const hash = createHash("sha256");
  for (const piece of bytes.pieces()) hash.update(piece);
  return digest.equals(hash.digest());
}
