// Builds dist/ afresh: the types, the program, the JSON Schemas and the dashboard's page.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";

rmSync("dist", { recursive: true, force: true });
const { status } = spawnSync("tsc --emitDeclarationOnly", { stdio: "inherit", shell: true });
if (status !== 0) process.exit(status ?? 1);
await import("./build-program.js");
await import("./build-schemas.js");
await import("./build-page.js");
