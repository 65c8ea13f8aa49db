// Writes the JSON Schemas for editors. The code that makes them is no part of the program, so it is bundled apart.
import { rmSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { build } from "rolldown";

const dir = "dist/schema-maker";
await build({
  input: { registry: "agent/policies/registry.ts", schemas: "shared/scenario/json-schema.ts" },
  platform: "node",
  external: ["highs"],
  output: { dir, format: "esm" },
});
const load = (name) => import(pathToFileURL(`${dir}/${name}.js`));
const [{ BUILT_IN }, { jsonSchemas }] = [await load("registry"), await load("schemas")];
for (const [file, schema] of Object.entries(jsonSchemas(BUILT_IN)))
  writeFileSync(`dist/${file}`, `${JSON.stringify(schema)}\n`);
rmSync(dir, { recursive: true });
