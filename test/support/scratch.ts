import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inject } from "vitest";

/** A new folder with these files in it. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(inject("scratchRoot"), "case-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function scratchFile(name, content) {
  return join(scratch({ [name]: content }), name);
}

/** The `demand` for requests given as "seconds router object [size [method]]". */
export function trace(...requests) {
  const width = requests.reduce((most, request) => Math.max(most, request.split(" ").length), 3);
  const header = ["time", "router", "object", "size", "method"].slice(0, width).join(",");
  return {
    trace: scratchFile("requests.csv", [header, ...requests.map((row) => row.replaceAll(" ", ","))].join("\n")),
  };
}
