import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { inspect } from "../../../../api/inspect.js";
import { readText } from "../../../../coordinator/input/text/text.js";
import { openBytes } from "../../../../coordinator/input/text/text-stream.js";
import { unpackedWhole } from "../../../../coordinator/input/text/unpack-whole.js";
import { internet, linksOf, loadText, write } from "../topology/harness.js";

const MAP = "# a comment\n64500|64501|-1|bgp\n64501|64502|-1|bgp\n";
const bytes = (base64) => Buffer.from(base64, "base64");

/** The map as each program packs it. */
const PACKED = {
  gzip: gzipSync(MAP),
  bzip2: bytes(
    "QlpoOTFBWSZTWUFvBZEAAALZgAAQSAJ3ADqDxAQgACEqeqMRoyD09QoGmhkZMSMqd5suFpWFgMBWqXaFHonEZG34paF3JFOFCQQW8FkQ",
  ),
  xz: bytes(
    "/Td6WFoAAATm1rRGAgAhARYAAAB0L+Wj4AAxACZdABGICKL63xpUM21sC+Oue7kOnLS4XD1VxOF9fKukDfxUfotSJ1gAAAAAANJ2+vi0wYYAAUIyLMkeKh+2830BAAAAAARZWg==",
  ),
  Zstandard: bytes("KLUv/QRYXQEABAIjIGEgY29tbWVudAo2NDUwMHw2NDUwMXwtMXxiZ3AxMgMAgATc1drpBPihIVE="),
};

async function streamed(path) {
  const file = await openBytes(path);
  const chunks = [];
  for await (const chunk of file.chunks) chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

describe.each(Object.entries(PACKED))("a map packed with %s", (_, packed) => {
  it("is a map to inspect, to an ISP and to an internet", async () => {
    expect(await inspect(write("packed", packed))).toMatchObject({ kind: "topology", routers: 3, links: 2 });
    expect(linksOf(loadText(packed))).toEqual(["AS64501-AS64500 1", "AS64502-AS64501 1"]);
    expect(internet({ file: "packed" }).isps).toHaveLength(3);
  });

  it("is refused if it is cut short", () => {
    expect(() => loadText(packed.subarray(0, -9))).toThrow(/map: the \w+ data .*ends too early/);
  });

  it("may unpack to the limit, and no more", () => {
    const unpack = (maxBytes) => unpackedWhole("map", Buffer.concat([packed, packed]), maxBytes).toString();
    expect(unpack(2 * MAP.length)).toBe(MAP + MAP);
    expect(() => unpack(2 * MAP.length - 1)).toThrow("map: unpacks to more than");
  });
});

describe.each([
  ["a whole file", async (path) => readText(path)],
  ["a streamed file", streamed],
])("%s", (_, read) => {
  const [first, second] = [gzipSync("time,object\n0,a\n1,b\n"), gzipSync("2,c\n3,d\n4,e\n")];
  const WHOLE = "time,object\n0,a\n1,b\n2,c\n3,d\n4,e\n";
  const joined = (...parts) => write("joined", Buffer.concat(parts));

  // Files are read in chunks of 65,536 bytes.
  it.each([1, 512, 65_535 - first.length, 65_536 - first.length, 200_000])(
    "is read on after %i zeros between gzip's members",
    async (count) => {
      const zeros = Buffer.alloc(count);
      expect(await read(joined(first, zeros, second, zeros))).toBe(WHOLE);
    },
  );

  it("is read on after zeros that start with a chunk", async () => {
    const text = "a".repeat(30_000);
    const stored = gzipSync(text, { level: 0, chunkSize: 65_536 });
    const before = Buffer.alloc(65_536 - first.length - stored.length);
    const path = joined(first, before, stored, Buffer.alloc(9), second);
    expect((await read(path)).replace(text, "")).toBe(WHOLE);
  });

  it.each(["2,c\n", "\0\0\0more"])("is refused if %j follows a gzip member", async (rest) => {
    await expect(read(joined(first, Buffer.from(rest)))).rejects.toThrow("followed by something that is not gzip");
  });

  it("is refused if the member after the zeros is cut short", async () => {
    await expect(read(joined(first, Buffer.alloc(4), second.subarray(0, 1)))).rejects.toThrow("ends too early");
  });

  it.each([
    [
      "--check=none",
      "/Td6WFoAAAD/EtlBAgAhARYAAAB0L+Wj4AAxACZdABGICKL63xpUM21sC+Oue7kOnLS4XD1VxOF9fKukDfxUfotSJ1gAAAAAAAE6MtI6+M0Gcp56AQAAAAAAWVo=",
    ],
    [
      "--check=crc32 -9",
      "/Td6WFoAAAFpIt42AgAhARwAAAAQz1jM4AAxACZdABGICKL63xpUM21sC+Oue7kOnLS4XD1VxOF9fKukDfxUfotSJ1gAAAAAub/eBwABPjLW/5SpkEKZDQEAAAAAAVla",
    ],
  ])("is read after xz %s", async (_, packed) => expect(await read(write("xz", bytes(packed)))).toBe(MAP));

  it.each([
    [
      "--check=sha256",
      "/Td6WFoAAArh+wyhAgAhARYAAAB0L+Wj4AAxACZdABGICKL63xpUM21sC+Oue7kOnLS4XD1VxOF9fKukDfxUfotSJ1gAAAAAnRehXAamfA2sjxm7LFmXzWMytwLEBuyE5yFMd6x/BZkAAVoydVEFqBibS5oBAAAAAApZWg==",
    ],
    [
      "--delta",
      "/Td6WFoAAATm1rRGAgEDAQAhARZ5IMTu4AAxACxdABG/RCvyKPOOTgr8Maw29dSIgwaZxk4dx7khbam0oB8EWc+qjzzZLiYY+FAAAADSdvr4tMGGAAFIMqYh8dAftvN9AQAAAAAEWVo=",
    ],
  ])("is not called damaged after xz %s", async (_, packed) => {
    await expect(read(write("xz", bytes(packed)))).rejects.toThrow("cannot be read here. Unpack it first");
  });
});

it("a trace with zeros between gzip's members has all its requests", async () => {
  const parts = [gzipSync("time,object\n0,a\n1,b\n"), Buffer.alloc(512), gzipSync("2,c\n3,d\n4,e\n")];
  expect(await inspect(write("t.csv.gz", Buffer.concat(parts)))).toMatchObject({ kind: "trace", requests: 5 });
});
