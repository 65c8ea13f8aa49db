import { appendFileSync, existsSync, readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { CheckpointFiles } from "../../agent/checkpoint/files.js";
import { run } from "../../index.js";
import { formatTime } from "../../shared/base/units.js";
import { recorded } from "../support/records.js";
import { scratch, scratchFile } from "../support/scratch.js";
import { checkpointsIn, read, scenarioFile, twoIsps, undisturbed } from "./harness.js";

const scenario = twoIsps("100s");
const changes = { seed: 7, set: { "isps.B.cache.size": 30 } };
const expected = await undisturbed(scenario, changes);

/** An embedded run that is interrupted after many checkpoints. */
async function interrupted(options = {}) {
  const [out, file, controller] = [scratch(), scenarioFile(scenario), new AbortController()];
  const { signal } = controller;
  const onProgress = () => controller.abort(new Error("interrupted"));
  const flags = { out, agents: 0, checkpointEvery: 1e-9, report: false, signal, onProgress, ...changes, ...options };
  await expect(run(file, flags)).rejects.toThrow("interrupted");
  return { out, file, checkpoints: checkpointsIn(join(out, "checkpoints")) };
}

async function resume(out, options = {}) {
  const news = [];
  await run(undefined, { resume: out, checkpointEvery: 60, onNews: (line) => news.push(line), ...options });
  expect(existsSync(join(out, "checkpoints"))).toBe(false);
  return { news: news.join("\n"), results: read(out, "results.json") };
}

const from = ({ atNs }) => `Going on from the checkpoint at ${formatTime(atNs)}.`;

function flipBit(path) {
  const bytes = readFileSync(path);
  bytes[bytes.length >> 1] ^= 1;
  writeFileSync(path, bytes);
}

test("a run keeps its last two checkpoints, and goes on from the later with its seed and changes", async () => {
  const { out, checkpoints } = await interrupted();
  expect(checkpoints).toHaveLength(2);
  expect(await resume(out)).toEqual({ news: from(checkpoints[0]), results: expected });
});

test("a damaged checkpoint is passed over for the one before", async () => {
  const { out, checkpoints } = await interrupted();
  flipBit(checkpoints[0].path);
  const news = `Passed over 1 checkpoint file: damaged.\n${from(checkpoints[1])}`;
  expect(await resume(out)).toEqual({ news, results: expected });
});

test("with one checkpoint cut short and one of another version, the run starts again", async () => {
  const { out, checkpoints } = await interrupted();
  const [{ path, atNs }, before] = checkpoints;
  new CheckpointFiles(dirname(path), basename(path).split("-")[0]).write(
    {
      atNs,
      rounds: 0,
      state: [Buffer.of(1)],
    },
    "old",
  );
  truncateSync(before.path, 100);
  expect(await resume(out)).toEqual({
    news: expect.stringMatching(/damaged.*another version.*time 0/s),
    results: expected,
  });
});

test("a plug-in is loaded only when it is named again, and one that cannot be saved is replayed", async () => {
  const plugin = scratchFile(
    "third.js",
    `import { definePlacement } from "cachefed";
     export const third = definePlacement({ name: "third", create: (_, __, seen = 0) => ({ shouldStore: () => seen++ % 3 === 0 }) });`,
  );
  const options = { plugins: [plugin], set: { "defaults.cache.placement": "third" }, seed: 1 };
  const { out } = await interrupted(options);
  await expect(resume(out)).rejects.toThrow(/began with the code in .*third\.js.*--plugin/);
  expect(await resume(out, options)).toEqual({
    news: expect.stringMatching(/from time 0/),
    results: await undisturbed(scenario, options),
  });
});

test("a run is not resumed with other inputs, or from a damaged manifest", async () => {
  const { out, file } = await interrupted();
  await expect(resume(out, { seed: 8 })).rejects.toThrow(/began with another --seed/);
  appendFileSync(file, "seed: 2\n");
  await expect(resume(out)).rejects.toThrow(/scenario\.yaml has changed/);
  flipBit(join(out, "checkpoints", "run.yaml"));
  await expect(resume(out)).rejects.toThrow(/run\.yaml is damaged/);
  await expect(resume(scratch())).rejects.toThrow(/no run to resume/);
});

test("a short run takes no checkpoint, and leaves the user's own files in that folder", async () => {
  const out = scratch({ "checkpoints/mine.txt": "mine" });
  const output = await run(twoIsps(), { out, agents: 0, report: false });
  expect(output.run).toMatchObject({ checkpoints: 0, checkpointSeconds: 0 });
  expect(readdirSync(join(out, "checkpoints"))).toEqual(["mine.txt"]);
});

test("a resumed run has the records of an undisturbed one", async () => {
  const record = { kinds: ["requests", "routers", "stores"] };
  const whole = await recorded(scenario, record, changes);
  const { out, checkpoints } = await interrupted({ record });
  expect(await resume(out)).toEqual({ news: from(checkpoints[0]), results: expected });
  for (const kind of record.kinds) expect(read(out, `records/${kind}.csv`) === whole.text(kind), kind).toBe(true);
});
