import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

/** It also matches in a comment, which at worst has a run done again for nothing. */
const LOCAL_IMPORT = /\b(?:from|import|require)\s*\(?\s*["'`](\.{0,2}\/[^"'`\n]*|\.\.?)["'`]/g;

/** The plug-ins, and every file that they import by its path, directly or through another. */
export async function pluginFiles(plugins: readonly string[]): Promise<string[]> {
  if (plugins.length === 0) return [];
  // The loader's own rules say which file an import means: `./a.js` may be `a.ts`.
  const loader = (await import("jiti")).createJiti(import.meta.url, { fsCache: false });
  const files = new Set(plugins.map((plugin) => resolve(plugin)));
  for (const file of files) {
    for (const [, specifier] of readFileSync(file, "utf8").matchAll(LOCAL_IMPORT)) {
      const url = loader.esmResolve(specifier!, { parentURL: pathToFileURL(file), try: true });
      const path = url?.startsWith("file:") ? fileURLToPath(url) : url;
      if (path && statSync(path, { throwIfNoEntry: false })?.isFile()) files.add(path);
    }
  }
  return [...files];
}
