import {
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmdirSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { hostname } from "node:os";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { nanoid } from "nanoid";
import { z } from "zod";
import { InputError, messageOf } from "../../../shared/base/errors.js";
import { removeStaged } from "./folder.js";

// Lock libraries go by a file's age alone, and so take a process that is busy for a dead one. They also have no lock
// that the shards of one sweep could share.

const CLAIM_FILE = /^\.cachefed-[\w-]{12}\.lock$/;
const RENEW_MS = 5000;
/** A process on another machine cannot be looked up. It counts as living for this long after it renewed its claim. */
const LAPSE_MS = 60_000;
const TRIES = 4;
const MOST_PAUSE_MS = 80;

const claimSchema = z.object({
  host: z.string(),
  /** Containers on one host number their processes apart. */
  processSpace: z.string(),
  pid: z.int().positive(),
  /** Tells the process from a later one with its number, where the system says when each began. */
  began: z.string(),
  /** Slurm starts a job again only once its processes are gone, wherever they ran. */
  slurm: z.object({ job: z.string(), restarts: z.number() }).optional(),
  sharedBy: z.string().optional(),
});
type Claim = z.output<typeof claimSchema>;

/**
 * Keeps others out of a folder, and refuses one that a living process is using. Those who give the same `sharedBy` may
 * use it together. The claim of a process that was killed counts for nothing.
 */
export async function claimFolder(folder: string, sharedBy?: string): Promise<{ release(): void }> {
  const own: Claim = { ...thisProcess(), sharedBy };
  const path = join(folder, `.cachefed-${nanoid(12)}.lock`);
  const firstMade = stake(path, own);
  // Each writes before it looks, so of two that come together at least one sees the other. Both may, and try again.
  for (let tries = 1, rival = rivalIn(folder, path, own); rival; tries++, rival = rivalIn(folder, path, own)) {
    rmSync(path);
    if (tries === TRIES) throw inUse(folder, rival, own);
    await sleep(Math.random() * MOST_PAUSE_MS);
    stake(path, own);
  }
  if (sharedBy === undefined) removeStaged(folder);
  const renewal = setInterval(() => ignoringFailure(() => utimesSync(path, new Date(), new Date())), RENEW_MS).unref();
  return {
    release() {
      clearInterval(renewal);
      ignoringFailure(() => rmSync(path));
      if (firstMade !== undefined) ignoringFailure(() => removeIfEmpty(resolve(folder), resolve(firstMade)));
    },
  };
}

/** Holds the claim on a folder, if there is one, while `work` goes on. */
export async function withClaim<T>(
  folder: string | undefined,
  sharedBy: string | undefined,
  work: () => Promise<T>,
): Promise<T> {
  const claim = folder === undefined ? undefined : await claimFolder(folder, sharedBy);
  return work().finally(claim?.release);
}

/** Gives the first folder that it had to make. */
function stake(path: string, claim: Claim): string | undefined {
  try {
    const firstMade = mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, JSON.stringify(claim));
    return firstMade;
  } catch (error) {
    throw new InputError(`${dirname(path)}: cannot write there (${messageOf(error)}). Choose another folder.`);
  }
}

function rivalIn(folder: string, ownPath: string, own: Claim): Claim | undefined {
  for (const path of readdirSync(folder).flatMap((name) => (CLAIM_FILE.test(name) ? join(folder, name) : []))) {
    if (path === ownPath) continue;
    // By the file system's clock, since two machines' may differ.
    const ageMs = statSync(ownPath).mtimeMs - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    // One that cannot be read yet is being written, by a process that will then see ours.
    const claim = ignoringFailure(() => claimSchema.parse(JSON.parse(readFileSync(path, "utf8"))));
    if (claim ? !isLiving(claim, own, ageMs) : ageMs > LAPSE_MS) ignoringFailure(() => rmSync(path));
    else if (claim && (own.sharedBy === undefined || claim.sharedBy !== own.sharedBy)) return claim;
  }
  return undefined;
}

function isLiving(claim: Claim, own: Claim, ageMs: number): boolean {
  if (claim.slurm && claim.slurm.job === own.slurm?.job && claim.slurm.restarts < own.slurm.restarts) return false;
  if (!isNear(claim, own)) return ageMs < LAPSE_MS;
  try {
    process.kill(claim.pid, 0);
    return whenBegan(claim.pid) === claim.began;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

const isNear = (a: Claim, b: Claim): boolean => a.host === b.host && a.processSpace === b.processSpace;

function thisProcess(): Claim {
  const { SLURM_JOB_ID: job, SLURM_RESTART_COUNT: restarts } = process.env;
  return {
    host: hostname(),
    processSpace: ignoringFailure(() => readlinkSync("/proc/self/ns/pid")) ?? "",
    pid: process.pid,
    began: whenBegan(process.pid),
    slurm: job ? { job, restarts: Number(restarts) || 0 } : undefined,
  };
}

/** On Linux, the 22nd field of the process's status. A process that has ended, but is still listed, has none. */
function whenBegan(pid: number): string {
  const status = ignoringFailure(() => readFileSync(`/proc/${pid}/stat`, "latin1")) ?? "";
  const [state, ...fields] = status.slice(status.lastIndexOf(")") + 2).split(" ");
  return state === "Z" ? "" : (fields[18] ?? "");
}

function inUse(folder: string, rival: Claim, own: Claim): InputError {
  const where = isNear(rival, own) ? "" : ` on ${rival.host}. If that has ended, the folder is free within a minute`;
  return new InputError(
    `${folder} is in use by another run or sweep, process ${rival.pid}${where}. Wait for it, or choose another folder.`,
  );
}

function removeIfEmpty(folder: string, upTo: string): void {
  rmdirSync(folder);
  if (folder.length > upTo.length) removeIfEmpty(dirname(folder), upTo);
}

function ignoringFailure<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
