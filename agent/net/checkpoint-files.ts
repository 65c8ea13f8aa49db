import { createHash } from "node:crypto";
import {
  closeSync,
  existsSync,
  fstatSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";
import { z } from "zod";

const MAGIC = "cachefed checkpoint\n";
const DIGEST_BYTES = 32;
/** Node reads, writes and hashes at most 2 GiB at a time. */
const PIECE_BYTES = 2 ** 26;
const KEPT = 2;

const headerSchema = z.object({ layout: z.string(), owner: z.string(), atNs: z.number(), rounds: z.number() });

export interface Checkpoint {
  atNs: number;
  /** The rounds before it. */
  rounds: number;
  state: Uint8Array;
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
  write({ atNs, rounds, state }: Checkpoint, layout: string): void {
    const header = Buffer.from(`${JSON.stringify({ layout, owner: this.owner, atNs, rounds })}\n`);
    const body = [header, ...piecesOf(state)];
    const staged = join(this.folder, `${this.owner}.part`);
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    try {
      withFile(staged, "w", (file) => {
        for (const piece of [Buffer.from(MAGIC), digestOf(body), ...body]) {
          for (let at = 0; at < piece.length; ) at += writeSync(file, piece, at);
        }
        fsyncSync(file);
      });
      renameSync(staged, this.pathOf(atNs));
    } finally {
      rmSync(staged, { force: true });
    }
  }

  read(atNs: number, layout: string): Checkpoint | "damaged" | "outdated" {
    try {
      const bytes = withFile(this.pathOf(atNs), "r", readAll);
      const digest = bytes.subarray(MAGIC.length, MAGIC.length + DIGEST_BYTES);
      const body = bytes.subarray(MAGIC.length + DIGEST_BYTES);
      if (bytes.toString("latin1", 0, MAGIC.length) !== MAGIC || !digest.equals(digestOf(piecesOf(body))))
        return "damaged";
      const stateAt = body.indexOf("\n") + 1;
      const header = headerSchema.safeParse(JSON.parse(body.toString("utf8", 0, stateAt))).data;
      if (header?.layout !== layout) return "outdated";
      if (header.owner !== this.owner || header.atNs !== atNs) return "damaged";
      return { atNs, rounds: header.rounds, state: body.subarray(stateAt) };
    } catch {
      return "damaged";
    }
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

function withFile<T>(path: string, flags: string, use: (file: number) => T): T {
  const file = openSync(path, flags, 0o600);
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}

function readAll(file: number): Buffer {
  const bytes = Buffer.alloc(fstatSync(file).size);
  for (let at = 0, read = 1; at < bytes.length && read > 0; at += read)
    read = readSync(file, bytes, at, Math.min(PIECE_BYTES, bytes.length - at), at);
  return bytes;
}

function piecesOf(bytes: Uint8Array): Uint8Array[] {
  return Array.from({ length: Math.ceil(bytes.length / PIECE_BYTES) }, (_, piece) =>
    bytes.subarray(piece * PIECE_BYTES, (piece + 1) * PIECE_BYTES),
  );
}

function digestOf(pieces: readonly Uint8Array[]): Buffer {
  return pieces.reduce((hash, piece) => hash.update(piece), createHash("sha256")).digest();
}
