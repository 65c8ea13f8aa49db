import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/cli.js";
import { scratch } from "./support/scratch.js";

test.each([
  ["agent/ndn/a.ts", 'import "../../coordinator/b.js";', "noRestrictedImports"],
  ["agent/net/a.ts", 'import "../../coordinator/b.js";', "noRestrictedImports"],
  ["coordinator/a.ts", 'import "../agent/b.js";', "noRestrictedImports"],
  ["shared/a.ts", 'import "../agent/b.js";', "noRestrictedImports"],
  ["agent/ndn/a.ts", 'import "node:fs";', "noNodejsModules"],
  ["agent/ndn/a.ts", "export const now = Date.now();", "noRestrictedGlobals"],
  ["api/a.ts", 'import "./b.js";', "noImportCycles"],
])("the linter refuses %s with: %s", (file, source, rule) => {
  const config = { ...JSON.parse(readFileSync(join(ROOT, "biome.json"), "utf8")), vcs: { enabled: false } };
  const cwd = scratch({
    "biome.json": JSON.stringify(config),
    "package.json": "{}",
    "api/b.ts": 'import "./a.js";',
    [file]: source,
  });
  const biome = join(ROOT, "node_modules/@biomejs/biome/bin/biome");
  expect(spawnSync(process.execPath, [biome, "lint", file], { cwd, encoding: "utf8" }).stderr).toContain(rule);
});
