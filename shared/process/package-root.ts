import { createRequire } from "node:module";
import { dirname } from "node:path";

/** The folder of the installed package, whether this code runs from its source or from `dist/`. */
export const PACKAGE_ROOT = dirname(createRequire(import.meta.url).resolve("cachefed/package.json"));
