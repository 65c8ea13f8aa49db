import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** One folder for all that the tests write, which goes when they are done. */
export default function setUp({ provide }) {
  const root = mkdtempSync(join(tmpdir(), "cachefed-test-"));
  provide("scratchRoot", root);
  return () => rmSync(root, { recursive: true, force: true });
}
