// Which of a log's similar fields a request is made of.
import { expect, test } from "vitest";
import { inspectTrace } from "../../../../coordinator/input/trace/inspect.js";
import { isUncacheable } from "../../../../shared/plan/names.js";
import { scratchFile } from "../../../support/scratch.js";
import { idOf, loadRequests } from "./harness.js";

const load = (...lines) => loadRequests(scratchFile("a.log", `${lines.join("\n")}\n`));
const w3c = (fields, values) => load(`#Fields: date time ${fields}`, `2026-01-01 00:00:00 ${values}`);

test.each([
  ["sc-bytes sc-content-len", "1300 1000", 1000, "response"],
  ["cs-bytes sc-bytes", "200 1300", 1300, "response"],
])("the size in a W3C log with %s", async (fields, values, size, sizeOf) => {
  const { sizes, spooled } = await w3c(`cs-uri-stem ${fields}`, `/a ${values}`);
  expect([sizes, spooled.sizeOf]).toEqual([[size], sizeOf]);
});

test.each([
  ["cs-host x-host-header cs-uri-stem cs-uri-query", "d1.cdn www /a q=1", "www/a?q=1"],
  ["cs-uri cs-uri-stem cs-uri-query", "/a?q=1 /a q=1", "/a?q=1"],
  ["cs-uri-stem cs-uri-query", "/a -", "/a"],
])("the object in a W3C log with %s", async (fields, values, name) => {
  expect((await w3c(fields, values)).objects).toEqual([idOf(name)]);
});

test.each([
  [200, true],
  [203, true],
  [206, true],
  [301, false],
  [304, false],
  [404, false],
])("an answer with the status %i is cacheable: %s", async (status, isCacheable) => {
  const { objects } = await load(`10.0.0.1 - - [01/Mar/2026:10:00:00 +0000] "GET /a HTTP/1.1" ${status} 5`);
  expect(!isUncacheable(objects[0])).toBe(isCacheable);
});

test("a W3C log's client is its address, and else its name", async () => {
  const clientIn = async (fields, values) =>
    (await inspectTrace(scratchFile("a.log", `#Fields: cs-uri-stem ${fields}\n/a ${values}\n`))).firstRequests[0]
      .client;
  expect([await clientIn("c-dns c-ip", "pc 192.0.2.1"), await clientIn("c-dns", "pc")]).toEqual(["192.0.2.1", "pc"]);
});
