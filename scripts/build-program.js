// Bundles the program. That is for speed: V8 does not fold a constant that comes from another module, which costs the
// simulation about a sixth of its time, and loading hundreds of files slows every start.
import { createHash } from "node:crypto";
import { chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, isAbsolute, join, resolve } from "node:path";
import { build } from "rolldown";
import { stateModulesPlugin } from "./state-modules.js";

/** Every agent loads these, and they come in some 200 files. The other libraries are loaded from where they lie. */
const BUNDLED = ["zod", "yaml", "ws", "msgpackr", "seedrandom", "damerau-levenshtein", "flatqueue", "nanoid"];

/**
 * Every report needs these and the packages that they import, which come in some 600 files. They get a chunk of their
 * own. Vega's canvas, a native module that it would look for, is left out.
 */
const DRAWING = ["vega", "vega-lite", "vega-interpreter"];

const packageOf = (id) => /.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0];
const isDrawing = (id, importer) =>
  DRAWING.includes(id.split("/")[0]) ||
  (packageOf(importer) && !BUNDLED.includes(basename(packageOf(importer))) && !isBuiltin(id));

function licenceOf(folder) {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (file) return readFileSync(join(folder, file), "utf8");
  const { license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return /^LICENSE.*/ms.exec(readFileSync(join(folder, "README.md"), "utf8"))?.[0] ?? license;
}

const { output } = await build({
  input: {
    index: "index.ts",
    "cli/main": "cli/main.ts",
    "cli/program": "cli/program.ts",
    "api/agent-process": "api/running/agent-process.ts",
    "api/sweep-worker": "api/sweeping/worker.ts",
    "unpack-process": "coordinator/input/text/unpack-process.ts",
    // Beside the chunks, where the one that starts it looks for it.
    "pulse-thread": "agent/net/pulse-thread.ts",
  },
  plugins: [stateModulesPlugin],
  platform: "node",
  external: (id, importer) =>
    importer !== undefined &&
    !/^(\.|\0|virtual:)/.test(id) &&
    !isAbsolute(id) &&
    !BUNDLED.includes(id) &&
    !isDrawing(id, importer),
  resolve: { alias: { "vega-canvas": resolve("node_modules/vega-canvas/build/vega-canvas.browser.js") } },
  optimization: { inlineConst: { mode: "all", pass: 3 } },
  output: { dir: "dist", format: "esm", topLevelVar: false },
});
chmodSync("dist/cli/main.js", 0o755);
const packages = new Set(output.flatMap(({ moduleIds = [] }) => moduleIds.flatMap((id) => packageOf(id) ?? [])));
const licences = [...packages].sort().map((folder) => `${basename(folder)}\n\n${licenceOf(folder)}`);
writeFileSync("dist/BUNDLED-LICENSES.txt", licences.join("\n\n"));

const hash = createHash("sha256");
for (const { code } of output.toSorted((a, b) => (a.fileName < b.fileName ? -1 : 1))) hash.update(code ?? "");
writeFileSync("dist/build.json", `${JSON.stringify({ id: hash.digest("hex").slice(0, 16) })}\n`);
