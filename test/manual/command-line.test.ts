import { expect, test } from "vitest";
import { flags } from "./generators/command-line.js";

const names = (...words) =>
  flags(...words)
    .slice(1)
    .map(([flag]) => /--[\w-]+/.exec(flag)[0]);

test("a marker chooses flags by name, and leaves out those that another command has alike", () => {
  expect(names("merge")).toEqual(["--out", "--isp", "--no-report"]);
  expect(names("merge", "!sweep")).toEqual(["--out"]);
  expect(names("plot", "--x*", "!--x-range")).toEqual(["--x", "--x-label"]);
  expect(() => names("merge", "--gone")).toThrow("chooses no flag of merge");
});

test("a help text's flags and examples are set as code", () => {
  expect(flags("sweep", "--sbatch")[1]).toEqual([
    "`--sbatch OPTION`",
    "With `--slurm`, pass an option to sbatch, as in `--sbatch=--time=30` (repeatable)",
  ]);
});
