import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

/** A folder that lasts for one test file, and a way to save a file in it. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), "cachefed-test-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const save = (content, name = "file.csv") => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  return { folder, save };
}
