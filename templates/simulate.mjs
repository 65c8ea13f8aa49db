// What the plug-ins' tests share.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The Cachefed that wrote this file. It is used if none is installed in this project. */
const WRITTEN_BY = "LIBRARY_URL";

const { run } = await import("cachefed")
  .catch(() => import(WRITTEN_BY))
  .catch((cause) => {
    const remedy = "Install it in this project, or delete simulate.mjs and run cachefed init --with KIND again.";
    throw new Error(`Cachefed was not found. ${remedy}`, { cause });
  });

/**
 * The results of one ISP, A, with a plug-in of this folder. Unless `isp` says otherwise it is one router, and r1 has the
 * transit. Each request is "router object", and they come a second apart. `rest` has any other keys of the scenario.
 */
export async function simulate(plugin, isp, requests, rest = {}) {
  const folder = mkdtempSync(join(tmpdir(), "requests-"));
  try {
    const trace = join(folder, "requests.csv");
    const rows = requests.map((request, second) => [second, ...request.split(" ")].join(","));
    writeFileSync(trace, ["time,router,object", ...rows].join("\n"));
    const usual = { topology: { type: "line", routers: 1 }, transit: [{ at: "r1", delay: "50ms" }], demand: { trace } };
    const plugins = [fileURLToPath(new URL(plugin, import.meta.url))];
    return (await run({ isps: { A: { ...usual, ...isp } }, ...rest }, { agents: 0, plugins })).results;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
