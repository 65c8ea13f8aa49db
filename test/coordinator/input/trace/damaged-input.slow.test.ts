import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { readTable } from "../../../../coordinator/input/text/table.js";
import { readText } from "../../../../coordinator/input/text/text.js";
import { inspectTrace } from "../../../../coordinator/input/trace/inspect.js";
import { InputError } from "../../../../shared/base/errors.js";
import { MAX_TIME_NS } from "../../../../shared/base/units.js";
import { scratchFiles } from "../text/scratch-files.js";
import { loadRequests, oracleGeneral, SAMPLES } from "./harness.js";
import { logOf, WITH_HOSTS, WITHOUT_HOSTS } from "./log-samples.js";

const { save } = scratchFiles();
const TABLE = 'time,router,object,size\n0.5,r1,"a,b",100\n1,r2,é,2e3\n# end\n7,r3,"c\nd",5\n';
const ENTRY = 'c - - [01/Mar/2024:10:00:00 +0000] "GET /a HTTP/1.1" 200 5 "-" "b"\n';
const FRAGMENTS = [...'",;\t\n\r #-.:/[\\e9\0\xff', "1e99", "9".repeat(30), "sep=", "time"];

const edit = fc.tuple(fc.nat(200), fc.nat(4), fc.constantFrom("", ...FRAGMENTS));
const damaged = (content) =>
  fc.array(edit, { minLength: 1, maxLength: 4 }).map((edits) =>
    edits.reduce((bytes, [place, removed, inserted]) => {
      const at = place % (bytes.length + 1);
      return Buffer.concat([bytes.subarray(0, at), Buffer.from(inserted, "latin1"), bytes.subarray(at + removed)]);
    }, Buffer.from(content)),
  );

async function checkLoad(path, spec) {
  const { times, sizes } = await loadRequests(path, spec);
  expect(times.every((ns, i) => Number.isInteger(ns) && ns >= (times[i - 1] ?? 0) && ns <= MAX_TIME_NS)).toBe(true);
  expect(sizes.every((size) => size === -1 || (Number.isSafeInteger(size) && size > 0))).toBe(true);
}

async function checkInspect(path, spec) {
  const { requests, objects } = await inspectTrace(path, spec);
  expect(requests >= 1 && objects <= requests).toBe(true);
}

async function checkWholeTable(path) {
  const { table, rows } = readTable(path, readText(path), { columns: { size: { names: ["size"] } } });
  expect(rows.every((row) => Number.isFinite(table.number(row, "size") ?? 0))).toBe(true);
}

it.each([
  ["table", TABLE, {}],
  ["gzipped table", gzipSync(TABLE), {}],
  ["UTF-16 table", Buffer.from(`\ufeff${TABLE}`, "utf16le"), {}],
  ["dated table", "Log\n\ndate;time;url;size\n31/01/2024;10:00:00,5;a;1.200,0\n01/02/2024;1:00 PM;b;7\n", {}],
  ["table without a header", "1 a 5\n2 b 6\n", { columns: { time: 1, object: 2, size: 3 } }],
  ["list of names", 'a\n"b"\n# c\nd\n', { rate: 1 }],
  ["access log", ENTRY.repeat(3), {}],
  ...Object.entries({ ...WITH_HOSTS, ...WITHOUT_HOSTS }).map(([name, write]) => [`log of ${name}`, logOf(write), {}]),
  [
    "log with a format line",
    '1700000000.5 0.25 192.0.2.1 "GET /a HTTP/1.1" 206 10 "bytes 0-9/50" HIT\n'.repeat(3),
    {
      logFormat:
        '$msec $request_time $remote_addr "$request" $status $bytes_sent "$sent_http_content_range" $upstream_cache_status',
    },
  ],
  ["binary trace", oracleGeneral(Array.from({ length: 8 }, (_, i) => [i, i, 100])), { format: "oracle-general" }],
  ["table of ratings", "1::2::4::978300000\n2::2::3.5::978300001\n", {}],
  ["object store's trace", "1000 REST.PUT.OBJECT a 900\n2000 REST.GET.OBJECT a 900 0 99\n", {}],
  ...Object.entries(SAMPLES).map(([name, { content }]) => [`sample of ${name}`, content, {}]),
  ...["bz2", "xz", "zst"].map((ending) => [
    ending,
    readFileSync(join(import.meta.dirname, `packed/squares.csv.${ending}`)),
    {},
  ]),
])("a damaged %s gives valid requests or an input error", async (_, content, spec) => {
  const property = fc.asyncProperty(damaged(content), async (bytes) => {
    const path = save(bytes);
    for (const check of [checkLoad, checkInspect, checkWholeTable]) {
      await check(path, spec).catch((error) => {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toContain(path);
      });
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
