import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse, stringify } from "yaml";
import { z } from "zod";
import { InputError } from "../../../shared/base/errors.js";

export const CHECKPOINTS_FOLDER = "checkpoints";
export const RECORD_FILE = "run.yaml";

const mapping = z.record(z.string(), z.unknown());
const fileHash = z.object({ path: z.string(), hash: z.string() });

const recipeSchema = z.object({
  /** A file's full path, or the scenario itself. */
  source: z.union([z.string(), mapping]),
  seed: z.number().optional(),
  /** In the order in which they apply. */
  set: z.array(z.tuple([z.string(), z.unknown()])),
  agents: z.int().optional(),
  baseline: z.boolean().optional(),
  report: z.boolean().optional(),
  checkpointEvery: z.number().optional(),
  record: z
    .object({
      kinds: z.array(z.string()).readonly(),
      objects: z
        .array(z.union([z.string(), z.number()]))
        .readonly()
        .optional(),
      routers: z.array(z.string()).readonly().optional(),
      fromSeconds: z.number().optional(),
      untilSeconds: z.number().optional(),
      everySeconds: z.number().optional(),
    })
    .optional(),
});

/** How a run was asked for. */
export type Recipe = z.output<typeof recipeSchema>;

const recordSchema = z.object({
  version: z.literal(1),
  runId: z.string().regex(/^[\w-]{21}$/),
  recipe: recipeSchema,
  inputs: z.array(fileHash),
  /** To compare with what `--plugin` names. Nothing is ever loaded from these paths. */
  plugins: z.array(fileHash),
});

/** What is needed to take a run up again. It holds no token. */
export type RunRecord = z.output<typeof recordSchema>;

const firstLineFor = (body: string): string => `# sha256 ${createHash("sha256").update(body).digest("hex")}\n`;

/** YAML, because JSON has no infinite number. */
export function recordText(record: RunRecord): string {
  const body = stringify(record, { aliasDuplicateObjects: false });
  return firstLineFor(body) + body;
}

export function readRecord(out: string): RunRecord {
  const path = join(out, CHECKPOINTS_FOLDER, RECORD_FILE);
  if (!existsSync(path)) {
    throw new InputError(
      `${out}: there is no run to resume. It has finished, or it ended before its first checkpoint: start it again.`,
    );
  }
  const text = readFileSync(path, "utf8");
  const body = text.slice(text.indexOf("\n") + 1);
  const record = text === firstLineFor(body) + body ? recordSchema.safeParse(parse(body)).data : undefined;
  if (!record) throw new InputError(`${path} is damaged, or of another version. Start the run again.`);
  return record;
}
