// A plug-in for the bundler and for the tests. It gathers the modules whose exported classes and constants a simulation
// may hold, so that a checkpoint can name them: all of the agent from the event loop down, and what that imports.
import { readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { parseAst } from "rolldown/parseAst";

const ROOT = resolve(import.meta.dirname, "..");
const NAME = "virtual:state-modules";
const STARTS = ["agent/simulation.ts", "agent/policies/registry.ts"];

/** The project's files that a file imports or exports from, be it only types: an object of such a class may be held too. */
function importsOf(file) {
  const source = readFileSync(file, "utf8");
  const paths = parseAst(source, { lang: "ts" }, file).body.flatMap((statement) => statement.source?.value ?? []);
  return paths.filter((path) => path.startsWith(".")).map((path) => join(dirname(file), path.replace(/\.js$/, ".ts")));
}

function stateModules() {
  const files = new Set(STARTS.map((file) => join(ROOT, file)));
  for (const file of files) for (const imported of importsOf(file)) files.add(imported);
  return [...files].map((file) => file.replaceAll(sep, "/")).sort();
}

export const stateModulesPlugin = {
  name: "state-modules",
  resolveId: (id) => (id === NAME ? `\0${NAME}` : undefined),
  load(id) {
    if (id !== `\0${NAME}`) return undefined;
    const files = stateModules();
    const imports = files.map((file, place) => `import * as m${place} from ${JSON.stringify(file)};\n`);
    const entries = files.map((file, place) => `"${relative(ROOT, file).replaceAll(sep, "/")}": m${place}`);
    return `${imports.join("")}export const modules = { ${entries.join(", ")} };`;
  },
};
