import { createHash } from "node:crypto";
import { createReadStream, existsSync, readdirSync, rmdirSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { nanoid } from "nanoid";
import { InputError, RunError } from "../../../shared/base/errors.js";
import { writeFolder } from "../../results/output/folder.js";
import { CHECKPOINTS_FOLDER, RECORD_FILE, type Recipe, type RunRecord, recordText } from "./record.js";

/** The folder may be one that the user keeps other things in. */
const OWN_FILE = /^([0-9a-f]{32}(-\d+\.checkpoint|\.part)|run\.yaml(\..+\.part)?)$/;
/** What a run has recorded so far. It begins with the run's id. */
const ROWS_FILE = /^([\w-]{21})-[0-9a-f]{8}-\d+-[a-z]+\.rows$/;
const CHANGED = "changed while the run went on";

export interface RunFiles {
  inputs: readonly string[];
  plugins: readonly string[];
}

/** The checkpoints' folder within a run's results, and the record there that `--resume` reads. */
export class RunFolder {
  readonly path: string;
  readonly runId: string;
  readonly isResumed: boolean;
  isWritten: boolean;
  beforeCheckpoint: (() => void) | undefined = undefined;
  /** Hashing a long trace is put off until a checkpoint is due. These tell whether it is still the one that was read. */
  private readonly stamps: Map<string, string>;

  constructor(
    out: string,
    private readonly recipe: Recipe,
    private readonly files: RunFiles,
    private readonly note: (line: string) => void,
    resumed?: RunRecord,
  ) {
    this.path = resolve(out, CHECKPOINTS_FOLDER);
    this.runId = resumed?.runId ?? nanoid();
    this.isResumed = this.isWritten = resumed !== undefined;
    this.stamps = new Map([...files.inputs, ...files.plugins].map((path) => [path, stampOf(path)]));
    if (!resumed && existsSync(join(this.path, RECORD_FILE)))
      note(`${out} holds an unfinished run, which this one replaces. --resume ${out} would continue it.`);
  }

  get everySeconds(): number | undefined {
    return this.recipe.checkpointEvery;
  }

  /** Makes the run one that can be resumed. A full disk does not end it. */
  async write(): Promise<void> {
    this.beforeCheckpoint?.();
    if (this.isWritten) return;
    const hashed = async (paths: readonly string[]): Promise<RunRecord["inputs"]> =>
      (await hashFiles(paths)).map(({ path, hash }) => ({
        path,
        hash: stampOf(path) === this.stamps.get(path) ? hash : CHANGED,
      }));
    const { runId, recipe, files } = this;
    const [inputs, plugins] = [await hashed(files.inputs), await hashed(files.plugins)];
    try {
      this.removeFiles((name) => OWN_FILE.test(name) || (ROWS_FILE.exec(name)?.[1] ?? runId) !== runId);
      writeFolder(this.path, [[RECORD_FILE, recordText({ version: 1, runId, recipe, inputs, plugins })]]);
      this.isWritten = true;
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      this.note(`The run goes on, but cannot be resumed if it stops now. ${error.message}`);
    }
  }

  remove(): void {
    this.removeFiles((name) => OWN_FILE.test(name) || ROWS_FILE.test(name));
  }

  /** For a run that ends with nothing to resume from. */
  removeRows(): void {
    this.removeFiles((name) => ROWS_FILE.exec(name)?.[1] === this.runId);
  }

  private removeFiles(isDue: (name: string) => boolean): void {
    if (!statSync(this.path, { throwIfNoEntry: false })?.isDirectory()) return;
    const names = readdirSync(this.path);
    const due = names.filter(isDue);
    for (const name of due) rmSync(join(this.path, name), { force: true });
    if (due.length === names.length) rmdirSync(this.path);
  }
}

function stampOf(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return `${stats?.size} ${stats?.mtimeMs}`;
}

/** A file that cannot be read gets a hash that no file has. */
export async function hashFiles(paths: readonly string[]): Promise<RunRecord["inputs"]> {
  const hashes: RunRecord["inputs"] = [];
  for (const path of paths) {
    const content = createHash("sha256");
    const hash = await pipeline(createReadStream(path), content).then(
      () => content.digest("hex"),
      () => "unreadable",
    );
    hashes.push({ path, hash });
  }
  return hashes;
}

/** Refuses to go on with other files than the run began with. Plug-ins may have moved. */
export async function checkUnchanged(record: RunRecord, plugins: readonly string[]): Promise<void> {
  const inputs = await hashFiles(record.inputs.map(({ path }) => path));
  const changed = inputs.find(({ hash }, place) => hash !== record.inputs[place]!.hash);
  if (changed) throw new InputError(`${changed.path} has changed since the run began. Put it back, or start again.`);
  const contentOf = (files: RunRecord["inputs"]): string => String(files.map(({ hash }) => hash).sort());
  if (contentOf(await hashFiles(plugins)) === contentOf(record.plugins)) return;
  const paths = record.plugins.map(({ path }) => path).join(", ");
  throw new InputError(
    paths
      ? `The run began with the code in ${paths}. Give the same plug-ins, unchanged, with --plugin.`
      : "The run began without plug-ins. Leave out --plugin.",
  );
}
