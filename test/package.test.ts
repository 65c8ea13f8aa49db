import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import semver from "semver";
import { expect, test } from "vitest";
import { ROOT } from "./support/cli.js";

const read = (file) => readFileSync(join(ROOT, file), "utf8");

test("every Node that engines allows suits all the packages, and the README names the oldest", () => {
  const { node } = JSON.parse(read("package.json")).engines;
  const { packages } = JSON.parse(read("package-lock.json"));
  const suits = (range) => node.split("||").every((part) => semver.subset(part, range));
  expect(Object.keys(packages).filter((name) => !suits(packages[name].engines?.node ?? "*"))).toEqual([]);
  const { major, minor } = semver.minVersion(node);
  expect(read("README.md")).toContain(`Node ${major}.${minor}`);
});

test.skipIf(!existsSync(join(ROOT, ".git")))("core.autocrlf changes no file of a checkout", () => {
  const files = execFileSync("git", ["ls-files", "--eol"], { cwd: ROOT, encoding: "utf8" }).trim().split("\n");
  expect(files.filter((line) => !/attr\/(-text|text=auto eol=lf)/.test(line))).toEqual([]);
});

test("the citation names the package's version", () => {
  expect(read("CITATION.cff")).toContain(`\nversion: ${JSON.parse(read("package.json")).version}\n`);
});
