import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { expect, test, vi } from "vitest";
import { reproduce } from "../../../../dist/index.js";
import { DATA } from "../../../real-data.js";
import { cli, startCli } from "../../../support/cli.js";
import { scratch, scratchFile } from "../../../support/scratch.js";

const SLOW = { timeout: 120_000 };
const QUICK = { scale: "quick", jobs: 1 };
const csv = (...path) => parse(readFileSync(join(...path)), { columns: true });
const row = ({ comparisons }, what) => comparisons.find((comparison) => comparison.what === what);

/** A figure from the sweep's own table, which the reproduction does not read. */
function swept(out, experiment, metric, isWanted) {
  const rows = csv(out, "sweeps", experiment, "summary.csv");
  return Number(rows.find((row) => row.isp === "" && row.metric === metric && isWanted(row)).mean);
}

test.each([
  [
    "plbc",
    "CHR of PC+, 1,000 slots",
    ["3257-1000", "chrMean"],
    (row) => row["isps.isp.cache.placement"] === "probcache-plus",
  ],
  [
    "cs-era",
    "AF: Plain, 5 hops, AS 3257",
    // Under plain aggregation, the thesis's AF is the usual one.
    ["as-3257", "af"],
    (row) => row["isps.tiscali.scheme"] === "none" && row["isps.tiscali.transit.delay"] === "50ms",
  ],
  [
    "sharing",
    "Hit ratio: Within",
    ["stated", "hitRatio"],
    (row) => row["defaults.scheme"].includes("partners: none") && row["defaults.cache.replacement"] === "lfu",
  ],
])("%s takes its row from the right runs, and draws its plots", SLOW, async (name, what, source, isWanted) => {
  vi.stubEnv("CACHEFED_CACHE", scratch());
  const out = scratch();
  const reproduction = await reproduce(name, { ...QUICK, out });
  expect(reproduction.dataset).toBe(DATA && name !== "sharing" ? "ndnsim/3257" : undefined);
  expect(row(reproduction, what).ours.mean).toBeCloseTo(100 * swept(out, ...source, isWanted), 9);
  expect(reproduction.comparisons.filter(({ ours }) => !Number.isFinite(ours.mean))).toEqual([]);

  const page = readFileSync(join(out, "report.html"), "utf8");
  expect(page).not.toMatch(/NaN|undefined/);
  const plots = readdirSync(join(out, "plots"));
  expect(plots.length).toBeGreaterThan(3);
  for (const plot of plots) expect(page).toContain(readFileSync(join(out, "plots", plot), "utf8"));
});

test("random replacement beats LRU beyond the first router, which needs no long run", SLOW, async () => {
  const reproduction = await reproduce("probabilistic", QUICK);
  expect(row(reproduction, "Always: random beats LRU beyond it")).toMatchObject({
    verdict: "holds",
    cases: { held: 4, of: 4 },
  });
});

test.skipIf(!DATA)("LCL's CF is the gateways' share of the routers on either map's routes", SLOW, async () => {
  const reproduction = await reproduce("plbc", QUICK);
  // The thesis has 56 and 58 gateways, and a search of the files for the routes with the fewest hops finds 64 and 69 routers.
  expect(row(reproduction, "CF of LCL, 100 slots").ours.mean).toBeCloseTo((100 * 56) / 64, 9);
  expect(row(reproduction, "CF of LCL, 100 slots, AS 3967").ours.mean).toBeCloseTo((100 * 58) / 69, 9);
  expect(row(reproduction, "CHR of PLbC, 10,000 slots").verdict).toBe("too short to judge");
});

test.skipIf(!DATA)("plain aggregation takes the same routes, those with the fewest hops", SLOW, async () => {
  const out = scratch();
  await reproduce("cs-era", { ...QUICK, out });
  const onRoutes = (experiment) => {
    const folder = join(out, "sweeps", experiment, "runs");
    return readdirSync(folder)
      .map((file) => JSON.parse(gunzipSync(readFileSync(join(folder, file)))).results)
      .map(({ routers }) => Object.values(routers).filter(({ interests }) => interests > 0).length);
  };
  // Routes to a replica can only add to them. By the maps' own weights there would be 66, and at least 78.
  expect(Math.min(...onRoutes("as-3257"))).toBe(64);
  expect(Math.min(...onRoutes("as-3967"))).toBe(69);
});

test("an interrupted reproduction goes on, and says how to get the map that it lacks", SLOW, async () => {
  vi.stubEnv("CACHEFED_DATA", "");
  vi.stubEnv("CACHEFED_CACHE", scratch());
  const cwd = scratch();
  const out = join(cwd, "out/reproduce/deflection");
  const controller = new AbortController();
  const onProgress = ({ place }) => place === 4 && controller.abort(new Error("Enough."));
  const options = { ...QUICK, replications: 2, out, signal: controller.signal, onProgress };
  await expect(reproduce("deflection", options)).rejects.toThrow("Enough.");
  expect(existsSync(join(out, "report.html"))).toBe(false);

  const args = ["reproduce", "deflection", "--quick", "--replications", "2", "--jobs", "1"];
  const { code, stdout, stderr } = await startCli(args, { cwd }).done;
  expect(code).toBe(0);
  // The last experiment has three schemes.
  expect(stderr).toContain("\n6 runs simulated.");
  expect(stderr).toContain("cachefed data get rocketfuel/3967");
  expect(readFileSync(join(out, "report.html"), "utf8")).toContain("cachefed data get rocketfuel/3967");
  expect(stdout).toMatch(/Interests that leave: CACH +47% +\d+\.\d ± \d+\.\d%/);
  const written = csv(out, "comparison.csv").find(({ what }) => what === "Interests that leave: CACH");
  expect(written).toMatchObject({ published: "47%", n: "2" });
  const leaving = swept(out, "stated", "serverLoad", (row) => row["isps.exodus.scheme"] === "cach");
  expect(Number(written.mean)).toBeCloseTo(100 * leaving, 9);
});

test("without a name, the command lists the five", SLOW, async () => {
  const { stdout } = await cli("reproduce");
  expect(stdout.match(/^\S+$/gm)).toEqual(["deflection", "probabilistic", "plbc", "cs-era", "sharing"]);
});

test.each([
  ["csera", {}, /Did you mean "cs-era"/],
  ["plbc", { scale: "tiny" }, /scale: expected quick, default, full/],
  ["plbc", { replications: 0 }, /replications: expected/],
  ["plbc", { out: scratchFile("file", "") }, /is a file/],
])("wrong input is refused before anything runs: %s %j", async (name, options, message) => {
  await expect(reproduce(name, options)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});
