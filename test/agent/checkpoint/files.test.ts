import { readdirSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CheckpointFiles } from "../../../agent/checkpoint/files.js";
import { TapeReader, TapeWriter } from "../../../agent/checkpoint/snapshot/tape.js";
import { scratch } from "../../support/scratch.js";

/** Around the sizes of the pieces in which files are written and read. */
const columns = [0, 5, 2 ** 20 - 7, 2 ** 21, 3, 2 ** 20 + 1].map((length) =>
  new Int32Array(length).map((_, at) => Math.imul(at + length, 0x9e3779b1)),
);

function saved() {
  const tape = new TapeWriter();
  for (const { buffer } of columns) tape.buffer(buffer);
  const parts = tape.finish({});
  const folder = scratch();
  const files = new CheckpointFiles(folder, "abc");
  files.write({ atNs: 7, rounds: 3, state: parts }, "layout");
  return { parts, files, path: join(folder, readdirSync(folder)[0]) };
}

test("columns go to a file and back without a second copy of them all", () => {
  const { parts, files } = saved();
  expect(columns.every(({ buffer }) => parts.some((part) => part.buffer === buffer))).toBe(true);
  const { state, rounds } = files.open(7, "layout");
  const tape = new TapeReader(state);
  for (const { buffer } of columns) expect(Buffer.from(tape.buffer()).equals(Buffer.from(buffer))).toBe(true);
  expect([tape.isAtEnd, rounds]).toEqual([true, 3]);
  state.close();
});

test("a file of another layout is outdated, and one that is cut anywhere, or missing, is damaged", () => {
  const { files, path } = saved();
  expect(files.open(7, "another")).toBe("outdated");
  for (const length of [statSync(path).size - 1, 60, 30, 0]) {
    truncateSync(path, length);
    expect(files.open(7, "layout")).toBe("damaged");
  }
  expect(files.open(8, "layout")).toBe("damaged");
});
