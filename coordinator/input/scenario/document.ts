import { basename, dirname, extname } from "node:path";
import type { z } from "zod";
import { formatPath, InputError, type KeyPath } from "../../../shared/base/errors.js";
import { isMapping, parseValue } from "../../../shared/scenario/fields.js";
import { readText } from "../text/text.js";
import { findScenario } from "./bundled.js";
import { writtenPathOfGroup } from "./defaults.js";
import { parsePath, setValue } from "./overrides.js";
import { plainCopy, YamlSource } from "./yaml.js";

const MAX_SCENARIO_BYTES = 16e6;
const MOST_FAULTS_SHOWN = 8;
const STRAY_NUMBER =
  "a comma inside { } starts a new key. Write decimals with a point, and thousands with no separator.";

/** A scenario file as it was when it was read. Later edits of the file do not reach it. */
export class ScenarioText {
  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  static read(pathOrName: string, note: (line: string) => void): ScenarioText {
    const file = findScenario(pathOrName);
    return new ScenarioText(file, readText(file, { maxBytes: MAX_SCENARIO_BYTES, note }));
  }
}

/** A scenario as it was written, with the user's overrides. It knows where each of its values came from. */
export class ScenarioDocument {
  readonly value: Record<string, unknown>;
  /** Absent for a scenario that was given as an object. */
  readonly file: string | undefined;
  private readonly yaml: YamlSource | undefined;
  private readonly overridden: KeyPath[] = [];

  constructor(source: string | object, note: (line: string) => void) {
    const read = typeof source === "string" ? ScenarioText.read(source, note) : source;
    if (read instanceof ScenarioText) {
      this.file = read.file;
      this.yaml = new YamlSource(read.text, read.file);
    }
    const value = this.yaml ? this.yaml.value : plainCopy(source, "scenario");
    if (!isMapping(value)) {
      const found = value === null ? "is empty" : "is not a scenario";
      const where = this.file ? `${this.file}:1:1` : "scenario";
      throw new InputError(`${where}: ${found}. A scenario is a YAML or JSON mapping, with its ISPs under "isps".`);
    }
    this.value = value;
  }

  /** The folder that the scenario's paths start from. */
  get folder(): string {
    return this.file ? dirname(this.file) : ".";
  }

  /** What to call a scenario that gives no name. */
  get defaultName(): string {
    return this.file ? basename(this.file, extname(this.file)) : "scenario";
  }

  set(pathText: string, value: unknown): void {
    this.overridden.push(setValue(this.value, parsePath(pathText), plainCopy(value, pathText)));
  }

  /** The checked value, or an error that lists its faults. */
  parse<S extends z.ZodType>(schema: S): z.output<S> {
    const result = parseValue(schema, this.value);
    if (result.success) return result.data;
    const joined = keyWithoutSpace(this.value, []);
    if (joined) throw new InputError(this.describe(joined, "put a space after the colon.", "key"));
    // A misspelt key is the likely cause of a missing one, so it comes first.
    const issues = result.error.issues.toSorted(
      (a, b) => Number(b.code === "unrecognized_keys") - Number(a.code === "unrecognized_keys"),
    );
    const lines = issues.slice(0, MOST_FAULTS_SHOWN).map((issue) => {
      const path = issue.path as KeyPath;
      if (issue.code !== "unrecognized_keys") return this.describe(path, issue.message);
      const key = issue.keys[0]!;
      return this.describe([...path, key], /^\d/.test(key) ? STRAY_NUMBER : issue.message, "key");
    });
    if (issues.length > lines.length) lines.push(`... and ${issues.length - lines.length} more.`);
    throw new InputError(lines.join("\n"));
  }

  /** `file:line:column: key: problem`. What an ISP has from `defaults` is shown there. */
  describe(given: KeyPath, problem: string, what: "key" | "value" = "value"): string {
    const path = writtenPathOfGroup(this.value, given) ?? given;
    if (path[0] === "defaults" && given[0] === "isps")
      return this.describe(path, `for ISP ${given[1]}: ${problem}`, what);
    const inDefaults = ["defaults", ...path.slice(2)];
    const isOfIsp = path === given && path[0] === "isps" && path.length > 2;
    if (isOfIsp && this.depthOf(inDefaults) - 1 > Math.max(0, this.depthOf(path) - 2)) {
      return this.describe(inDefaults, `for ISP ${path[1]}: ${problem}`, what);
    }
    const text = path.length > 0 ? `${formatPath(path)}: ${problem}` : problem;
    const overlaps = (set: KeyPath): boolean => set.every((key, i) => i >= path.length || String(path[i]) === key);
    const position = this.yaml?.find(path, what);
    const set = this.overridden.findLast(overlaps);
    if (set && (set.length <= path.length || position?.depth !== path.length)) return `--set ${text}`;
    return position ? `${this.file}:${position.line}:${position.column}: ${text}` : text;
  }

  private depthOf(path: KeyPath): number {
    let value: unknown = this.value;
    let depth = 0;
    for (; depth < path.length && typeof value === "object" && value !== null && path[depth]! in value; depth++) {
      value = (value as Record<string, unknown>)[path[depth]!];
    }
    return depth;
  }
}

/** YAML reads `{type:line}` as the key `type:line` with no value. */
function keyWithoutSpace(value: unknown, path: KeyPath): KeyPath | undefined {
  if (value === null && /^\w+:\S/.test(String(path.at(-1)))) return path;
  if (typeof value !== "object" || value === null) return undefined;
  for (const [key, item] of Object.entries(value)) {
    const found = keyWithoutSpace(item, [...path, Array.isArray(value) ? Number(key) : key]);
    if (found) return found;
  }
  return undefined;
}
