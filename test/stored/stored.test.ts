// The files in the folders beside this one were written by earlier releases. Add a folder for a new release; never write
// these again.
import { createHash } from "node:crypto";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { cli } from "../support/cli.js";
import { scratch } from "../support/scratch.js";
import { simulate } from "../support/simulate.js";

const FOLDERS = { 0.1: "version-1", 0.2: "version-1-release-0.2" };

function copyOf(release) {
  const folder = scratch();
  cpSync(join(import.meta.dirname, FOLDERS[release]), folder, { recursive: true });
  const path = (name) => join(folder, name);
  const text = (name) => readFileSync(path(name), "utf8");
  return {
    folder,
    path,
    text,
    json: (name) => JSON.parse(text(name)),
    rows: (name) => parse(text(name), { columns: true }),
  };
}

describe.each(Object.keys(FOLDERS))("of release %s", (release) => {
  test("an unfinished run says from where it goes on, and ends in the totals that it would have had", async () => {
    const { folder, path, text, json, rows } = copyOf(release);
    // The record names its scenario by a full path, under a checksum.
    const record = text("unfinished/checkpoints/run.yaml").replaceAll("FOLDER", folder);
    const checksum = createHash("sha256").update(record).digest("hex");
    writeFileSync(path("unfinished/checkpoints/run.yaml"), `# sha256 ${checksum}\n${record}`);

    const resumed = await cli("run", "--resume", path("unfinished"));
    expect(resumed).toMatchObject({ code: 0, stderr: expect.stringMatching(/time 0|from the checkpoint/) });
    expect(json("unfinished/results.json").totals).toMatchObject(json("totals.json"));
    if (!record.includes("record:")) return;
    const timesIn = (run) =>
      rows(`${run}/records/requests.csv`).flatMap((row) => (row.router.startsWith("B/") ? row.timeNs : []));
    expect(timesIn("unfinished")).toEqual(timesIn("finished"));
    expect(timesIn("finished").length).toBeGreaterThan(5);
  });

  test("a sweep merges into the tables that it had, without a new run", async () => {
    const { path, rows } = copyOf(release);
    expect(await cli("merge", path("sweep"), "--out", path("merged"))).toMatchObject({ code: 0 });
    for (const table of ["runs.csv", "summary.csv"]) {
      expect(rows(`sweep/${table}`).length).toBeGreaterThanOrEqual(2);
      expect(rows(`merged/${table}`)).toMatchObject(rows(`sweep/${table}`));
    }
  });

  test("a finished run's scenario gives its results again, into the same folder", async () => {
    const { path, json } = copyOf(release);
    const before = json("finished/results.json");
    cpSync(path("finished/scenario.resolved.yaml"), path("again.yaml"));
    expect(await cli("run", path("again.yaml"), "--agents", "0", "--out", path("finished"))).toMatchObject({ code: 0 });
    expect(json("finished/results.json")).toMatchObject(before);
  });
});

describe("of release 0.2", () => {
  test("the records are written again as they were, and their requests replay", async () => {
    const { path, rows } = copyOf(0.2);
    const kinds = ["packets", "requests", "routers", "links", "stores"];
    const span = ["--record-from", "8s", "--record-until", "9s", "--record-every", "1s"];
    await cli("run", path("kept.yaml"), "--agents", "0", "--out", path("again"), "--record", kinds.join(), ...span);
    for (const kind of kinds)
      expect(rows(`again/records/${kind}.csv`)).toMatchObject(rows(`finished/records/${kind}.csv`));

    const demand = { trace: path("finished/records/requests.csv") };
    const replayed = await simulate(path("kept.yaml"), { set: { "isps.A.demand": demand, "isps.B.demand": demand } });
    expect(replayed.totals.requests).toBe(rows("finished/records/requests.csv").length);
  });

  test("the recommended scenario costs what the advice said, and the advice can be made again in its folder", async () => {
    const { path, json } = copyOf(0.2);
    const { best, current, saving } = json("advice/advice.json");
    expect((await simulate(path("advice/recommended.yaml"))).isps.B.monthly.caches).toBeCloseTo(best.monthly.caches);
    const options = ["--isp", "B", "--vary", "size", "--candidates", "4", "--no-report"];
    expect(await cli("advise", path("kept.yaml"), ...options, "--out", path("advice"))).toMatchObject({ code: 0 });
    expect(json("advice/advice.json")).toMatchObject({ version: 1, best, current, saving });
  });

  test.each(["sweep/figures/hit-ratio-by-replacement.vl.json", "finished/plots/delay-distribution.svg"])(
    "%s is drawn again",
    async (source) => {
      const { path } = copyOf(0.2);
      const { code, stdout } = await cli("plot", path(source));
      expect(code).toBe(0);
      const svg = readFileSync(
        stdout.split("\n").find((file) => file.endsWith(".svg")),
        "utf8",
      );
      expect(svg).toContain(source.endsWith(".svg") ? "Delay (ms)" : "Hit ratio (%)");
    },
  );

  test("a match's replay gives its scores", async () => {
    const { path, json } = copyOf(0.2);
    expect((await simulate(path("match/replay.yaml"))).match).toEqual(json("match/scores.json"));
  });
});
