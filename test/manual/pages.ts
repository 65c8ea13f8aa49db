import { readFileSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import { ROOT } from "../support/cli.js";

/** The project's own files that match, by their paths from its root. */
export function projectFiles(pattern: string): string[] {
  const ignore = ["**/node_modules", ".git", "dist", "out"];
  return globSync(pattern, { cwd: ROOT, dot: true, ignore, followSymbolicLinks: false }).sort();
}

export const read = (file: string): string => readFileSync(join(ROOT, file), "utf8");

/** Matches a fenced block of code, in which nothing is a link, a heading or a marker. */
export const FENCE = /^ *(?<fence>`{3,})[\s\S]*?^ *\k<fence>$/gm;
