import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { check, run } from "../../dist/index.js";
import { cli, ROOT, startCli } from "../support/cli.js";
import { scratch } from "../support/scratch.js";

const KINDS = ["placement", "replacement", "scheme", "strategy"];
const read = (...path) => readFileSync(join(...path), "utf8");

test("the scenario runs without a note, also with its comments taken in, and points to the schema beside it", async () => {
  const folder = scratch();
  expect((await startCli(["init"], { cwd: folder }).done).code).toBe(0);
  expect(readdirSync(folder).sort()).toEqual(["scenario.schema.json", "scenario.yaml"]);
  const text = read(folder, "scenario.yaml");
  const [, pointer] = /^# yaml-language-server: \$schema=(\S+)\n/.exec(text);
  expect(read(folder, pointer)).toBe(read(ROOT, "dist/scenario.schema.json"));
  const { results, warnings } = await run(folder, { agents: 0 });
  expect([results.totals.cacheHits > 0, warnings]).toEqual([true, []]);

  const whole = join(folder, "whole.yaml");
  writeFileSync(whole, text.replace(/^( *)# (?=\w+:$| {2}(\w+:|-) )/gm, "$1"));
  expect(read(whole)).toMatch(/^ {2}B:$.*^links:$.*^events:$/ms);
  await check(whole);
});

test("the plug-ins pass their tests after the folder has moved, and run as the command suggests", async () => {
  const parent = scratch();
  const { stdout } = await startCli(["init", "new/study.yaml", "--with", "all"], { cwd: parent }).done;
  const folder = join(parent, "moved here");
  renameSync(join(parent, "new"), folder);
  // In one process, which is quicker than `node --test`.
  const imports = KINDS.map((kind) => `import "./my-${kind}.test.mjs";`).join("");
  const flags = ["--test-reporter=tap", "--input-type=module", "--eval", imports];
  expect((await promisify(execFile)(process.execPath, flags, { cwd: folder })).stdout).toContain("# pass 4\n# fail 0");

  const suggested = [...stdout.matchAll(/run new.study\.yaml --plugin new.(\S+) --set (\S+)=(\S+)/g)];
  expect(suggested).toHaveLength(4);
  const set = { run: { duration: "2s" }, ...Object.fromEntries(suggested.map(([, , key, name]) => [key, name])) };
  const plugins = suggested.map(([, file]) => join(folder, file));
  const { totals } = (await run(join(folder, "study.yaml"), { agents: 0, plugins, set })).results;
  expect([totals.cacheHits > 0, totals.failed]).toEqual([true, 0]);
});

test("no file is overwritten, nor a link followed, and what is missing is added", async () => {
  const folder = scratch({ "scenario.yaml": "mine", "my-scheme.ts": "mine too" });
  symlinkSync(join(folder, "elsewhere"), join(folder, "simulate.mjs"));
  const { code, stdout } = await cli("init", folder, "--with", "scheme");
  expect([code, read(folder, "scenario.yaml"), read(folder, "my-scheme.ts")]).toEqual([0, "mine", "mine too"]);
  expect(stdout).toMatch(/scenario\.yaml +kept/);
  expect(["my-scheme.test.mjs", "elsewhere"].map((name) => existsSync(join(folder, name)))).toEqual([true, false]);
});

test("an unknown kind, or a file in the folder's place, is an error", async () => {
  const folder = scratch({ file: "" });
  const [kind, file] = await Promise.all([cli("init", folder, "--with", "cache"), cli("init", join(folder, "file"))]);
  expect(kind).toMatchObject({ code: 2, stderr: expect.stringContaining("placement, replacement, scheme, strategy") });
  expect(file).toMatchObject({ code: 2, stderr: expect.stringContaining("Name another folder") });
  expect(readdirSync(folder)).toEqual(["file"]);
});
