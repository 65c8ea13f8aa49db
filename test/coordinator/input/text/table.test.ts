import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readTable, streamRows } from "../../../../coordinator/input/text/table.js";

const columns = { name: { names: ["name", "label", "id"], required: true }, delay: { names: ["delay_ms"] } };

function read(text, options = {}) {
  const { table, rows } = readTable("t.csv", text, { columns, ...options });
  return rows.map((row) => [table.text(row, "name"), table.number(row, "delay")]);
}

describe("a table", () => {
  it.each([
    ["commas", "name,delay_ms\na,1.5\nb,20"],
    ["semicolons and decimal commas", "name;delay_ms\na;1,5\nb;20\n"],
    ["tabs", 'x\tname\tdelay_ms\n\t"a"\t1.5\n\tb\t20\n'],
    ["blanks", "name   delay_ms\n a  1.5\nb 20\n"],
    ["a sep= line", "sep=:\nname:delay_ms\na:1.5\nb:20\n"],
    ["other headings in another order", " Delay (ms) ,LABEL\n1.5,a\n20,b\n"],
    ["spaces around quotes", '"name" , "delay_ms"\n "a" , "1.5" \n"b","20"\n'],
    ["blank rows and empty columns", "\nname,delay_ms,,\n,,,\na,1.5,,\n  \nb,20,,\n,,,\n"],
    ["a title and export details", 'Delays by name, "final\nName,lab run\n\nname,delay_ms\na,1.5\nb,20\n'],
    ["comments", '# name, delay_ms\nname,delay_ms\n"a",1.5\n# a, "remark\nb,20\n'],
    ["many comments on top", `${"# licence\n".repeat(200)}name,delay_ms\na,1.5\nb,20\n`],
    ["a header in a comment", "# name,delay_ms\na,1.5\nb,20\n"],
    ["a second file joined on", "name,delay_ms\na,1.5\n\ufeffname,delay_ms\nb,20\n"],
  ])("reads the same with %s", (_, text) => {
    expect(read(text)).toEqual([
      ["a", 1.5],
      ["b", 20],
    ]);
  });

  it("counts lines through blank rows and cells of several lines", () => {
    const { rows } = readTable("t.csv", 'Title\n\nname,note\na,"x\n# y"\n\nb,z\n', { columns });
    expect(rows.map(({ line }) => line)).toEqual([4, 7]);
  });

  it("says that it skipped a row that is commented out, and keeps a quoted one", () => {
    const notes = [];
    expect(read('name,delay_ms\n#a,1\n"#b",2\n', { note: (line) => notes.push(line) })).toEqual([["#b", 2]]);
    expect(notes).toEqual([expect.stringContaining("skipped 1 row starting with #")]);
  });

  it.each([
    ["name,delay_ms\na,1,5\n", /^t.csv:2: this row has 3 cells/],
    ['name,delay_ms\n"a",1\n"b,2\nc,3\n', /^t.csv:3: a quote/],
    ['name,delay_ms\n"a,1\nb,2\n"c",3\n', /^t.csv:2: a quote/],
    ['name,delay_ms\n"a,1\nb",2\n', /^t.csv:2: a quote/],
    ["label,id\na,b\n", /^t.csv:1: columns 1 \("label"\) and 2 \("id"\) could both be/],
    ["nmae,delay_ms\na,1\n", /^t.csv:1: there is no column "name".*Did you mean "nmae"/],
    ["a,1\nb,2\n", /^t.csv:1: expected a header/],
    ["\n \n", /^t.csv: this file is empty/],
  ])("refuses %j", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  it("gives back what a CSV writer wrote, wherever a stream's pieces end", async () => {
    const cell = fc.string({ unit: fc.constantFrom(...'ab ,;"\t#') }).map((text) => `x${text}x`);
    const record = fc.tuple(cell, fc.oneof(cell, fc.constant("two\n# lines")));
    const property = fc.asyncProperty(fc.array(record), fc.constantFrom(",", ";", "\t"), async (records, delimiter) => {
      const text = stringify([["name", "delay_ms"], ...records], { delimiter });
      expect(readTable("t.csv", text, { columns }).rows.map(({ cells }) => cells)).toEqual(records);
      const streamed = [];
      const { batches } = streamRows("t.csv", { head: text, pieces: text.match(/.*\n/g) }, { columns });
      for await (const rows of batches()) streamed.push(...rows.map(({ cells }) => cells));
      expect(streamed).toEqual(records);
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

describe("numbers", () => {
  const column = (separator, cells, options) =>
    read(`name${separator}delay_ms\n${cells.map((cell) => `a${separator}"${cell}"\n`).join("")}`, options).map(
      ([, delay]) => delay,
    );

  it.each([
    [",", ["1.234", "1.5e3", "2E-3", ".5", "+7", "１２"], [1.234, 1500, 0.002, 0.5, 7, 12]],
    [",", ["1,234", "1,234.5"], [1234, 1234.5]],
    [";", ["1,234", "0,005"], [1.234, 0.005]],
    [";", ["1.234", "2,5"], [1234, 2.5]],
    [";", ["1.234", "2.5"], [1.234, 2.5]],
    [";", ["1\u00a0234,5", "1'000"], [1234.5, 1000]],
  ])("with %j between cells, reads %j by what the column proves", (separator, cells, values) => {
    expect(column(separator, cells)).toEqual(values);
  });

  it.each([
    [",", "1,234"],
    [";", "1,234"],
    [";", "1.234"],
  ])("with %j between cells, refuses %s alone as ambiguous", (separator, cell) => {
    expect(() => column(separator, ["7", cell])).toThrow(
      `t.csv:3: delay_ms "${cell}" is ambiguous: it could be 1.234 or 1234. Write 1234 or ${cell}0.`,
    );
  });

  it("follows a stated decimal mark", () => {
    expect(column(";", ["1.234", "1,234"], { decimalMark: "," })).toEqual([1234, 1.234]);
  });

  it.each(["NaN", "Infinity", "0x10", "1e999", "5 ms", "1,2,3", "10²", ".", "-"])("refuses %s", (cell) => {
    expect(() => column(",", [cell])).toThrow(/^t.csv:2: expected a number/);
  });
});
