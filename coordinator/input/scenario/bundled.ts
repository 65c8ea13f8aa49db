import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError, suggest } from "../../../shared/base/errors.js";
import { PACKAGE_ROOT } from "../../../shared/process/package-root.js";

const FOLDER = join(PACKAGE_ROOT, "scenarios");
const EXTENSION = ".yaml";

export function bundledScenarios(): string[] {
  return readdirSync(FOLDER)
    .filter((file) => file.endsWith(EXTENSION))
    .map((file) => file.slice(0, -EXTENSION.length))
    .sort();
}

export function bundledPath(name: string): string {
  return join(FOLDER, name + EXTENSION);
}

/** The file meant by a path or a bundled scenario's name. A folder stands for its `scenario.yaml`. */
export function findScenario(pathOrName: string): string {
  const exists = existsSync(pathOrName);
  if (exists && !statSync(pathOrName).isDirectory()) return pathOrName;
  const inFolder = join(pathOrName, "scenario.yaml");
  if (exists && existsSync(inFolder)) return inFolder;
  const names = bundledScenarios();
  if (names.includes(pathOrName)) return bundledPath(pathOrName);
  const bare = pathOrName.replace(/\.ya?ml$/, "");
  if (!exists && names.includes(bare)) {
    throw new InputError(`${pathOrName}: there is no such file. The bundled scenario is called "${bare}".`);
  }
  if (exists || /[./\\]/.test(pathOrName)) return pathOrName;
  throw new InputError(`${pathOrName}: no such file or bundled scenario. ${suggest(pathOrName, names)}`);
}
