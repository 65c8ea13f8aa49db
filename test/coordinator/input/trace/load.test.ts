import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterEach, describe, expect, it, vi } from "vitest";
import { inspectTrace } from "../../../../coordinator/input/trace/inspect.js";
import { scratchFiles } from "../text/scratch-files.js";
import { idOf, loadRequests } from "./harness.js";

const { folder, save } = scratchFiles();
const load = (content, spec, setting) => loadRequests(save(content), spec, setting);
const lines = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join("");
afterEach(() => vi.unstubAllEnvs());

describe("a table of requests", () => {
  const CLEAN = "time,router,object,size\n0.5,r1,café,2000\n86400,A/r3,007,\n";
  const numbered = { columns: { time: 1, router: 2, object: 3, size: 4 } };

  it.each([
    ["as it should be", CLEAN, {}],
    ["gzipped", gzipSync(CLEAN), {}],
    ["with decomposed accents", CLEAN.normalize("NFD"), {}],
    [
      "from a spreadsheet",
      "Log;;;\r\n\r\nURL;Time (ms);Node;Size (kB)\r\ncafé;500,0;r1;2\r\n007;86400000;r3;0\r\n",
      {},
    ],
    ["with headings of its own", "a,b,c,d\n0.5,r1,café,2000\n86400,r3,007,-\n", numbered],
    ["without a header", "0.5 r1 café 2000\n86400 r3 007\n", numbered],
    [
      "mapped by name",
      "time,router,name,what,size\n0.5,r1,x,café,2e3\n86400,r3,y,007\n",
      { columns: { object: "What" } },
    ],
  ])("is read %s", async (_, content, spec) => {
    const { requests, spooled } = await load(content, spec);
    expect(requests).toEqual([
      [5e8, 0, idOf("café"), 2000],
      [86_400e9, 2, idOf("007"), -1],
    ]);
    expect([spooled.endNs, spooled.meanSizeBytes, ...spooled.requestsByRouter]).toEqual([86_400e9, 2000, 1, 0, 1]);
  });

  it("keeps each request's own size, unless the column is ignored", async () => {
    const text = "time,object,size\n0,a,10\n1,a,20\n";
    expect((await load(text)).sizes).toEqual([10, 20]);
    expect((await load(text, { columns: { size: "none" } })).sizes).toEqual([-1, -1]);
  });

  it("leaves a doubtful size column unused, and says so", async () => {
    const { sizes, notes } = await load("time,object,length\n0,a,10\n");
    expect(sizes).toEqual([-1]);
    expect(notes).toContain('did not use "length"');
  });

  it("takes no row for a header because its values are known words", async () => {
    expect((await load("0,user,file\n1,user,key\n", { columns: { time: 1, object: 3 } })).times).toEqual([0, 1e9]);
  });

  it("stops at `requests`", async () => {
    expect((await load("time,object\n0,a\n1,b\nbad,c\n", { requests: 2 })).times).toEqual([0, 1e9]);
  });

  it.each([
    ["time,router,object\n0,r1,a\n1,R2,b\n", {}, /:3: ISP A has no router "R2". Did you mean "r2"/],
    ["time,router,object\n0,B/r1,a\n", {}, /:2: ISP A has no router "B\/r1"/],
    ["time,router,object\n0,,a\n", {}, /:2: this row names no router/],
    ["time,object\n0\n", {}, /:2: this row names no object/],
    ["object,time\n#N/A,0\n", {}, /:2: .*spreadsheet's error/],
    ["time,object,size\n0,a,1.5\n", {}, /:2: expected a size in whole bytes/],
    ["time,object,bytes,obj_size\n0,a,1,2\n", {}, /:1: .*could both be the size/],
    ["time,object\n", {}, /holds no requests/],
    ["1 42 x\n2 43 y\n", { rate: 1 }, /:1: expected a header.*columns/],
    ["get,a\nget,b\n", { rate: 1, columns: { object: 2 } }, /:1: cannot tell whether.*header/],
    ["0,a\n", { columns: { object: 3 } }, /:1: there is no column 3/],
    ['[{"url":"a"}]\n', { rate: 1 }, /looks like JSON/],
    ["object\na\n", {}, /^rate: is missing/],
    ["a\nb\n", { rate: 1e-9 }, /^rate: .*104 days/],
  ])("refuses %j", async (text, spec, message) => {
    await expect(load(text, spec)).rejects.toThrow(message);
  });

  it("spools a long trace without leaving a file", async () => {
    const temporary = join(folder, "spool");
    mkdirSync(temporary);
    vi.stubEnv("TMPDIR", temporary);
    const { requests } = await load(`time,router,object\n${lines(81_920, (i) => `${i},r${(i % 3) + 1},o${i}`)}`);
    expect(requests.length).toBe(81_920);
    expect(requests.every(([ns, router, id], i) => ns === i * 1e9 && router === i % 3 && id === idOf(`o${i}`))).toBe(
      true,
    );
    expect(readdirSync(temporary)).toEqual([]);
  });
});

describe("dealing to routers", () => {
  const text = `time,client,object\n${lines(600, (i) => `${i},c${i % 30},a`)}`;

  it("keeps a client on one selected router, whatever the seed", async () => {
    const { routers } = await load(text, {}, { selected: [0, 2] });
    expect(new Set(routers)).toEqual(new Set([0, 2]));
    expect(routers.slice(30)).toEqual(routers.slice(0, -30));
    expect((await load(text, {}, { selected: [0, 2], seed: 2 })).routers).toEqual(routers);
  });

  it("deals evenly by the seed where there are no clients", async () => {
    const [one, again, other] = await Promise.all(
      [1, 1, 2].map((seed, i) => loadRequests(save(text, `${i}.csv`), { columns: { client: "none" } }, { seed })),
    );
    expect(again.routers).toEqual(one.routers);
    expect(other.routers).not.toEqual(one.routers);
    // Binomial(600, 1/3) has a standard deviation of 11.5.
    for (const count of one.spooled.requestsByRouter) expect(Math.abs(count - 200)).toBeLessThan(46);
  });

  it("refuses a router that is not selected", async () => {
    await expect(load("time,router,object\n0,r2,a\n", {}, { selected: [0] })).rejects.toThrow(/:2: .*not among/);
  });
});

describe("a list of names", () => {
  it("is spaced by the rate", async () => {
    const { times, objects } = await load('# films\nThe Third Man\n\n"#b"\nkey\n42', { rate: 4 });
    expect(times).toEqual([0, 25e7, 5e8, 75e7]);
    expect(objects).toEqual(["The Third Man", "#b", "key", "42"].map(idOf));
  });

  it("may look like a table when its format is stated", async () => {
    expect((await load("a,1\nb,2\n", { rate: 1, format: "names" })).objects).toEqual(["a,1", "b,2"].map(idOf));
  });
});

describe("an access log", () => {
  const LOG = String.raw`192.0.2.1 - - [01/Mar/2024:11:00:05 +0100] "GET /a?x=1 HTTP/1.1" 200 512
2001:db8::1 - guest [01/Mar/2024:10:00:00 +0000] "GET /b\"c HTTP/2.0" 304 - "-" "cut sho
192.0.2.9 - - [01/Mar/2024:10:00:06 +0000] "-" 400 0 "-" "-"
www.example:443 192.0.2.1 - - [01/Mar/2024:10:00:07 +0000] "GET /a HTTP/1.1" 206 100 "-" "browser"
`;

  it("gives targets in order of time, with their hosts", async () => {
    const { times, objects, sizes, routers, notes } = await load(gzipSync(LOG), { columns: { status: "none" } });
    expect(times).toEqual([0, 5e9, 7e9]);
    expect(objects).toEqual(['/b\\"c', "/a?x=1", "www.example/a"].map(idOf));
    expect(sizes).toEqual([-1, 512, 100]);
    expect(routers[1]).toBe(routers[2]);
    expect(notes).toContain(":3: skipped 1 entry with no HTTP request");
  });

  it("takes a choice of columns", async () => {
    const { objects } = await load(LOG, { columns: { object: "client" } });
    expect(objects).toContain(idOf("192.0.2.1"));
  });

  it("is described by inspect", async () => {
    expect(await inspectTrace(save(LOG))).toMatchObject({
      format: "access-log",
      requests: 3,
      objects: 2,
      uncacheable: 1,
      clients: 2,
      start: "2024-03-01T10:00:00Z",
      durationSeconds: 7,
      outOfOrder: 1,
      meanSizeBytes: (512 + 1 + 100) / 3,
    });
  });
});

it("inspects a trace whose times a run would ask about", async () => {
  const summary = await inspectTrace(save(`time,object\n${lines(5000, (i) => `${1.7e12 + i},o${i % 3000}`)}`));
  expect(summary).toMatchObject({ requests: 5000, objects: 3000, notes: [expect.stringContaining("timeUnit")] });
});
