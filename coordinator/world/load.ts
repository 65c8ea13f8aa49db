import { existsSync } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { InputError, KeyError, type KeyPath } from "../../shared/base/errors.js";
import type { PolicyNames } from "../../shared/scenario/policy.js";
import { type Scenario, scenarioSchema } from "../../shared/scenario/schema.js";
import { companionFiles } from "../input/scenario/companions.js";
import { ScenarioDocument } from "../input/scenario/document.js";
import { ispsOf } from "../input/scenario/isps.js";
import { spellOutMatch } from "../input/scenario/match.js";
import { aboutIdleDefault, aboutNewIsp } from "../input/scenario/override-notes.js";
import { parsePath } from "../input/scenario/overrides.js";
import type { LoadContext } from "../input/text/context.js";
import { buildWorld } from "./build.js";
import type { World } from "./world.js";

export interface LoadOptions {
  seed?: number | undefined;
  /** Values to put into the scenario, in this order, by their paths. */
  overrides: [string, unknown][];
  policies: PolicyNames;
  note(line: string): void;
  progress?: LoadContext["progress"];
  onObject?: LoadContext["onObject"];
  /** Whether incidents will be added while it runs. */
  isLive?: boolean | undefined;
}

export interface LoadedScenario {
  document: ScenarioDocument;
  scenario: Scenario;
  world: World;
  /** The full path of every file that was read. */
  inputs: Set<string>;
}

/** Reads and checks a scenario and all its files. The caller must close the world. */
export async function loadScenario(source: string | object, options: LoadOptions): Promise<LoadedScenario> {
  const { note, progress, onObject } = options;
  const document = new ScenarioDocument(source, note);
  for (const [path, value] of options.overrides) {
    const newIsp = aboutNewIsp(document.value, parsePath(path));
    if (newIsp) note(newIsp);
    document.set(path, value);
  }
  if (options.seed !== undefined) document.set("seed", options.seed);
  const schema = scenarioSchema(options.policies);
  let scenario = document.parse(schema);
  for (const [path] of options.overrides) {
    const idle = aboutIdleDefault(document.value, parsePath(path));
    if (idle) note(idle);
  }

  const inputs = new Set(document.file ? [resolve(document.file)] : []);
  const locate = (file: string): string => {
    const path = isAbsolute(file) ? file : join(document.folder, file);
    // A pattern is no file.
    if (existsSync(path)) inputs.add(resolve(path));
    return path;
  };
  let writtenAt = (path: KeyPath): KeyPath => path;
  try {
    if (scenario.match) {
      writtenAt = spellOutMatch(document.value, scenario);
      scenario = document.parse(schema);
    }
    const name = scenario.name ?? document.defaultName;
    const files = { locate, note, progress, onObject };
    const world = await buildWorld(scenario, ispsOf(scenario, files), name, options.policies, files, options.isLive);
    for (const path of companionFiles(scenario, inputs)) inputs.add(path);
    return { document, scenario, inputs, world };
  } catch (error) {
    throw error instanceof KeyError ? new InputError(document.describe(writtenAt(error.path), error.problem)) : error;
  }
}
