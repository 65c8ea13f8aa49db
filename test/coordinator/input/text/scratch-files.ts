import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "../../../support/scratch.js";

/** A folder, and a way to save a file in it. */
export function scratchFiles() {
  const folder = scratch();
  const save = (content, name = "file.csv") => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  return { folder, save };
}
