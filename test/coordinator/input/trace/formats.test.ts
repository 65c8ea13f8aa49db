import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { inspectTrace } from "../../../../coordinator/input/trace/inspect.js";
import { isUncacheable } from "../../../../shared/plan/names.js";
import { scratchFiles } from "../text/scratch-files.js";
import { idOf, loadRequests, oracleGeneral, SAMPLES } from "./harness.js";

const { save } = scratchFiles();
const load = (content, spec) => loadRequests(save(content), spec);
const input = (name) => join(import.meta.dirname, "../../../inputs", name);
const entry = (request, status, size) => `c - - [01/Mar/2024:10:00:00 +0000] "${request} HTTP/1.1" ${status} ${size}\n`;

describe("files as their owners have them", () => {
  it.each([
    ["log-bad-line/control.log", { requests: 3, objects: 1 }, /:3: skipped 1 entry with no HTTP request/],
    ["log-bad-line/cut.log", { requests: 3, objects: 1 }, /skipped 1 unreadable line \(25%\)\. The first is .*:4: /],
    ["log-users/empty-user.log", { requests: 2, uncacheable: 1 }, /status 401: 1/],
    ["log-users/spaced-user.log", { requests: 2, objects: 1, clients: 1, firstRequestShare: 0.5 }, /^$/],
    ["headings/a.csv", { requests: 2, objects: 1, meanSizeBytes: 100 }, /took "id" as the object/],
    ["headings/b.csv", { requests: 2, objects: 1, meanSizeBytes: 100, durationSeconds: 0.001 }, /as the size/],
    ["headings/squid.log", { format: "squid-log", requests: 1, meanSizeBytes: 500, start: 1700000000.088 }, /^$/],
    ["ragged-rows/trace.txt", { requests: 3, objects: 1, uncacheable: 2, durationSeconds: 2 }, /IBM/],
    ["ratings-dat/ratings.dat", { requests: 12, objects: 2, durationSeconds: 11 }, /MovieLens/],
    ["compact-date/trace.txt", { objects: 2, start: "2016-02-01T00:00:00Z", durationSeconds: 3600 }, /webcachesim/],
  ])("%s", async (name, facts, note) => {
    const summary = await inspectTrace(input(name));
    expect(summary).toMatchObject(facts);
    expect(summary.notes.join("\n")).toMatch(note);
  });
});

describe("each format", () => {
  // All have a at 0 s with 100 bytes, and b at 2 s with 200.
  it.each(Object.entries(SAMPLES))("%s", async (_, { content, names = ["a", "b"] }) => {
    const { times, objects, sizes } = await load(content, { timeOrigin: "first" });
    expect({ times, objects, sizes }).toEqual({ times: [0, 2e9], objects: names.map(idOf), sizes: [100, 200] });
  });

  it("keeps all the digits of a number in JSON", async () => {
    const lines = ["1700000000000000001", "1700000000000000002"].map((n) => `{"time_ns":${n},"key":${n}}\n`);
    const { times, objects } = await load(lines.join(""));
    expect([times, objects[1]]).toEqual([[0, 1], idOf("1700000000000000002")]);
  });

  it("repeats a row of Meta's key-value traces, and takes a write for uncacheable", async () => {
    const { objects } = await load("key,op,size,op_count,key_size\nk,GET,5,2,1\nk,SET,5,1,1\n", { rate: 1 });
    expect(objects.map((id) => isUncacheable(id) || id)).toEqual([idOf("k"), idOf("k"), true]);
  });

  it("takes a range for an object of its own, unless it is the whole", async () => {
    const { objects, sizes } = await load(
      ["0 899", "0 99", "100 199", "0 99"].map((range) => `1 REST.GET.OBJECT a 900 ${range}\n`).join(""),
    );
    expect([objects.map((id) => objects.indexOf(id)), objects[0], sizes]).toEqual([
      [0, 1, 2, 1],
      idOf("a"),
      [900, 100, 100, 100],
    ]);
  });

  it("reads just the columns that are numbered, whatever the file looks like", async () => {
    const { objects } = await loadRequests(input("headings/squid.log"), { columns: { time: 1, object: 3 } });
    expect(objects).toEqual([idOf("192.0.2.1")]);
  });

  it("ignores extra cells with a note, unless they look like a split value", async () => {
    const { sizes, notes } = await load("time,object,size\n0,a,5\n1,a,5,0,899\n");
    expect([sizes, notes]).toEqual([[5, 5], expect.stringContaining(":3: ignored the extra cells of 1 row")]);
    await expect(load("time,object,size\n0,a,1,234\n")).rejects.toThrow(/:2: this row has 4 cells/);
  });

  it("refuses a binary trace that ends within a record", async () => {
    const cut = oracleGeneral(Array.from({ length: 9 }, () => [0, 1, 1])).subarray(0, -1);
    await expect(load(cut)).rejects.toThrow(/middle of a record, after 8 whole ones/);
  });
});

describe("what no cache could serve", () => {
  const LOG = entry("GET /a", 200, 9) + entry("POST /a", 200, 5) + entry("GET /a", 304, "-") + entry("POST /a", 200, 5);

  it("gets a name of its own each time, and its own size", async () => {
    const { objects, sizes, notes } = await load(LOG);
    expect([objects.map(isUncacheable), new Set(objects).size, sizes]).toEqual([
      [false, true, true, true],
      4,
      [9, 5, 1, 5],
    ]);
    expect(notes).toContain("3 requests (POST: 2, status 304: 1)");
  });

  it("can be left out, or taken like any request", async () => {
    expect((await load(LOG, { uncacheable: "skip" })).sizes).toEqual([9]);
    expect((await load(LOG, { columns: { method: "none", status: "none" } })).objects).toEqual(
      Array(4).fill(idOf("/a")),
    );
  });

  it("is told in a table too, by columns that hold HTTP's values", async () => {
    const uncacheable = async (...rows) =>
      (await load(`url,method,status\n${rows.join("\n")}`, { rate: 1 })).objects.map(isUncacheable);
    expect(await uncacheable("a,GET,200", "a,PUT,200", "a,GET,500")).toEqual([false, true, true]);
    expect(await uncacheable("a,cash,paid", "a,card,1")).toEqual([false, false]);
  });
});

describe("odd lines", () => {
  const log = (sound, odd) => entry("GET /a", 200, 9).repeat(sound) + "junk\n".repeat(odd);

  it("pass up to 5%, or a share that is set", async () => {
    expect((await load(log(380, 20))).notes).toContain("skipped 20 unreadable lines (5%)");
    await expect(load(log(379, 21))).rejects.toThrow(/:380: expected a log entry.*21 of 400 lines.*more than 5%/);
    expect((await load(log(379, 21), { maxOddLines: 0.1 })).times).toHaveLength(379);
    await expect(load(log(379, 1), { maxOddLines: 0 })).rejects.toThrow(/:380: /);
  });

  it("pass in a table only on request", async () => {
    expect((await load("time,object\n0,a\nx,b\n2,c\n", { maxOddLines: 0.5 })).times).toEqual([0, 2e9]);
  });
});

describe.each(["bz2", "xz", "zst"])("a .%s file", (ending) => {
  const packed = (name) => readFileSync(join(import.meta.dirname, "packed", `${name}.${ending}`));
  // It has the header time,object, and for each i below 300 the row i,o(i² mod 41).
  const squares = packed("squares.csv");
  const names = Array.from({ length: 300 }, (_, i) => idOf(`o${(i * i) % 41}`));

  it("is read as it is, also where several were joined", async () => {
    expect((await load(squares)).objects).toEqual(names);
    expect((await load(Buffer.concat([squares, squares, squares]), { rate: 1 })).objects).toEqual([
      ...names,
      ...names,
      ...names,
    ]);
  });

  it("is refused if it is cut off, or any byte of its content is changed", async () => {
    for (let at = 20; at < squares.length - 16; at += 13) {
      await expect(load(squares.subarray(0, at))).rejects.toThrow(/damaged, or ends too early/);
      const changed = await load(squares.with(at, squares[at] ^ 0x55)).catch((error) => error);
      // Zstandard's tables have bits that mean nothing.
      if (changed.objects) expect(changed.objects).toEqual(names);
      else expect(changed.name).toBe("InputError");
    }
  });

  it("is refused if it unpacks to over 500 times its size", async () => {
    await expect(load(packed("one-name"), { rate: 1e6, where: { line: ["b"] } })).rejects.toThrow(
      /more than 500 times/,
    );
  });
});
