import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readText } from "../../../../coordinator/input/text/text.js";
import { decodeText, openBytes } from "../../../../coordinator/input/text/text-stream.js";
import { InputError } from "../../../../shared/base/errors.js";
import { scratchFiles } from "./scratch-files.js";

const { folder, save } = scratchFiles();
const TEXT = "name,city\nr1,Zürich €\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

async function readStreamed(path, options = {}) {
  const stream = await decodeText(path, await openBytes(path), options);
  let text = "";
  for await (const piece of stream.pieces) text += piece;
  return text;
}

describe.each([
  ["a whole file", async (path, options) => readText(path, options)],
  ["a streamed file", readStreamed],
])("%s", (_, read) => {
  it.each([
    ["UTF-8", TEXT],
    ["UTF-8 with a mark", `\ufeff${TEXT}`],
    ["UTF-16LE with a mark", utf16(`\ufeff${TEXT}`)],
    ["UTF-16BE with a mark", utf16(`\ufeff${TEXT}`).swap16()],
    ["UTF-16LE without one", utf16(TEXT)],
    ["UTF-16BE without one", utf16(TEXT).swap16()],
    ["UTF-32", Buffer.from(Uint32Array.from(`\ufeff${TEXT}`, (letter) => letter.codePointAt(0)).buffer)],
    ["CRLF", TEXT.replaceAll("\n", "\r\n")],
    ["CR", TEXT.replaceAll("\n", "\r")],
    ["gzipped UTF-16", gzipSync(utf16(`\ufeff${TEXT}`))],
    ["two gzip members", Buffer.concat([gzipSync(TEXT.slice(0, 7)), gzipSync(TEXT.slice(7))])],
  ])("reads %s, and has nothing to say", async (_, content) => {
    const notes = [];
    expect(await read(save(content), { note: (line) => notes.push(line) })).toBe(TEXT);
    expect(notes).toEqual([]);
  });

  it.each([
    ["Windows-1252", "name,city\r\nr1,Z\xfcrich \x80\r\n"],
    ["one Windows-1252 letter among UTF-8", "name,city\nr1,Z\xfcrich \xe2\x82\xac\n"],
  ])("reads %s, and says so once", async (_, bytes) => {
    const notes = [];
    expect(await read(save(Buffer.from(bytes, "latin1")), { note: (line) => notes.push(line) })).toBe(TEXT);
    expect(notes).toEqual([expect.stringMatching(/file.csv:2: .*Windows-1252/)]);
  });

  it("keeps letters and line ends whole wherever a chunk ends", async () => {
    // Lines of 7 bytes meet chunks of 2^16 at every offset.
    expect((await read(save("é€\r\n".repeat(70_000)))) === "é€\n".repeat(70_000)).toBe(true);
  });

  it.each([
    ["a missing file", () => join(folder, "none.csv"), /none.csv: there is no such file/],
    ["a folder", () => folder, /is a folder/],
    ["a spreadsheet", () => save("PK\x03\x04rest"), /Save the sheet as CSV/],
    ["binary data", () => save("some text\nand then \x00 more"), /file.csv:2: .*binary/],
    ["gzip that is cut short", () => save(gzipSync(TEXT).subarray(0, 20)), /ends too early/],
  ])("refuses %s", async (_, path, message) => {
    const error = await read(path()).catch((error) => error);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

describe("limits", () => {
  it("takes a file of exactly the limit, and no more", () => {
    expect(readText(save("12345"), { maxBytes: 5 })).toBe("12345");
    expect(() => readText(save("123456"), { maxBytes: 5 })).toThrow(/holds more than 5 B/);
  });

  it("refuses a gzip bomb", async () => {
    const path = save(gzipSync(Buffer.alloc(20e6, "\n")));
    expect(() => readText(path, { maxBytes: 1e6 })).toThrow(/unpacks to more than 1 MB/);
    await expect(readStreamed(path)).rejects.toThrow(/more than 500 times its size/);
  });

  it("refuses an endless line in a stream", async () => {
    await expect(readStreamed(save(`a\n${"b".repeat(1.2e6)}`))).rejects.toThrow(/:2: this line is longer/);
  });
});
