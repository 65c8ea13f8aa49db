// A run says how its hits compare with those of the cache that wrote its log.
import { expect, test } from "vitest";
import { run } from "../../dist/index.js";
import { scratchFile } from "../support/scratch.js";
import { line } from "../support/simulate.js";

const logFormat = '$msec $uri $status $body_bytes_sent $upstream_cache_status "$sent_http_cache_control"';

/** Each entry is `path status verdict cacheControl`. */
async function notesOn(...entries) {
  const lines = entries.map((entry, second) => entry.replace(/^(\S+ \d+) (\S+) ?(.*)/, `${second} $1 100 $2 "$3"`));
  const demand = { trace: scratchFile("a.log", lines.join("\n")), logFormat };
  return (await run(line(1, { demand, cache: { size: 10 } }), { agents: 0 })).warnings;
}
const aboutRatio = async (...entries) => (await notesOn(...entries)).find((note) => note.includes("verdicts"));

test("where they agree, it gives both", async () => {
  expect(await aboutRatio("/a 200 MISS", "/a 200 HIT", "/b 200 MISS", "/a 200 STALE")).toBe(
    "A's hit ratio is 50.0% here, and 50.0% by the verdicts in its whole log.",
  );
});

test.each([
  ["/a 200 MISS no-store", "50.0% here, and 0.0%", "50.0% were no-store or private"],
  ["/a 200 REVALIDATED", "50.0% here, and 0.0%", "50.0% found a stale copy"],
  ["/a 304 HIT", "0.0% here, and 50.0%", "50.0% were hits, such as 304s"],
  ["/a 206 HIT", "0.0% here, and 50.0%", "50.0% were for parts of objects"],
  ["/b 200 HIT", "0.0% here, and 50.0%", "start empty"],
])("after a miss, the entry %j gives %s, and the cause", async (entry, ratios, cause) => {
  const note = await aboutRatio("/a 200 MISS", entry);
  expect(note).toContain(ratios);
  expect(note).toContain(cause);
});

test("causes that cancel are named too", async () => {
  const note = await aboutRatio("/a 200 MISS", "/a 200 EXPIRED", "/a 304 HIT");
  expect(note).toMatch(/33.3% here, and 33.3%.*stale copy.*304s/);
});

test("parts without ranges get the field that the server should log", async () => {
  expect((await notesOn("/a 206 MISS")).join()).toMatch(/several times off\. Add "\$sent_http_content_range" to nginx/);
});
