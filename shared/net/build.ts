import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const FILE = join(dirname(createRequire(import.meta.url).resolve("cachefed/package.json")), "dist", "build.json");

/** A hash of the built program, so that what one build has saved is not taken for another's. Empty before a build. */
export const BUILD_ID: string = existsSync(FILE) ? JSON.parse(readFileSync(FILE, "utf8")).id : "";
