import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/cli.js";
import { scratch } from "./support/scratch.js";

const runIn = (cwd, program, ...words) =>
  spawnSync(process.execPath, [join(ROOT, "node_modules", program), ...words], { cwd, encoding: "utf8" });

test("the linter refuses an import that goes up or round, even of a type", () => {
  const imports = [
    ["agent/ndn/a", "coordinator/world/b", "layers"],
    ["coordinator/run/a", "agent/engine/b", "layers"],
    ["shared/maths/a", "shared/plan/b", "layers"],
    ["agent/engine/a", "agent/ndn/b", "layers"],
    ["coordinator/study/sweep/a", "coordinator/study/report/b", "layers"],
    ["agent/policies/schemes/one/a", "agent/policies/schemes/two/b", "policies-see-only-contracts"],
    ["agent/ndn/c", "agent/policies/placement/b", "simulation-names-no-policy"],
    ["agent/sync/a", "shared/net/b", "simulation-knows-no-sockets"],
    ["agent/novel/a", "agent/tables/b", "every-folder-has-a-layer"],
    ["api/a", "api/b", "no-cycles"],
    ["api/b", "api/a"],
    ["agent/ndn/fine", "agent/tables/b"],
  ];
  const sourceFor = (from, to) => `import type { T } from "${"../".repeat(from.split("/").length - 1)}${to}.js";`;
  const cwd = scratch({
    ...Object.fromEntries(imports.map(([, to]) => [`${to}.ts`, "export type T = 1;"])),
    ...Object.fromEntries(imports.map(([from, to]) => [`${from}.ts`, sourceFor(from, to)])),
    "rules.mjs": readFileSync(join(ROOT, ".dependency-cruiser.js"), "utf8"),
  });
  const words = ["--config", "rules.mjs", "api", "agent", "coordinator", "shared"];
  const { status, stdout } = runIn(cwd, "dependency-cruiser/bin/dependency-cruise.mjs", ...words);
  for (const [from, , rule] of imports) if (rule) expect(stdout).toContain(`error ${rule}: ${from}.ts`);
  expect([status > 0, stdout.includes("fine")]).toEqual([true, false]);
});

test.each([
  ["agent/ndn/a.ts", 'import "node:fs";', "noNodejsModules"],
  ["agent/ndn/a.ts", "export const now = Date.now();", "noRestrictedGlobals"],
  ["dashboard/panels/a.ts", 'import "../../coordinator/b.js";', "noRestrictedImports"],
  ["dashboard/a.ts", 'import type { B } from "./b.js";\nexport type A = B[];', "noImportCycles"],
])("the linter refuses %s with: %s", (file, source, rule) => {
  const config = { ...JSON.parse(readFileSync(join(ROOT, "biome.json"), "utf8")), vcs: { enabled: false } };
  const cwd = scratch({
    "biome.json": JSON.stringify(config),
    "package.json": "{}",
    "dashboard/b.ts": 'import type { A } from "./a.js";\nexport type B = A[];',
    [file]: source,
  });
  expect(runIn(cwd, "@biomejs/biome/bin/biome", "lint", file).stderr).toContain(rule);
});
