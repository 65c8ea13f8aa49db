import { describe, expect, test } from "vitest";
import { inspectTrace } from "../../../../coordinator/input/trace/inspect.js";
import { cli } from "../../../support/cli.js";
import { scratchFile } from "../../../support/scratch.js";
import { idOf, loadRequests, oracleGeneral } from "./harness.js";
import { logOf, REQUESTS, WITH_HOSTS, WITHOUT_HOSTS } from "./log-samples.js";

const fileOf = (...lines) => scratchFile("a.log", `${lines.join("\n")}\n`);
const inspect = (text, options) => inspectTrace(fileOf(text), options);
const load = (text, options) => loadRequests(fileOf(text), options);
const many = (count, write) => Array.from({ length: count }, (_, place) => write(place)).join("\n");
const entry = (client, target = "/a") => `${client} - - [01/Mar/2024:10:00:00 +0000] "GET ${target} HTTP/1.1" 200 5`;

test.each([
  ...Object.entries(WITH_HOSTS).map(([name, write]) => [name, write, true]),
  ...Object.entries(WITHOUT_HOSTS).map(([name, write]) => [name, write, false]),
])("the same requests are read from: %s", async (_, write, hasHosts) => {
  const clients = { "192.0.2.1": "r1", "192.0.2.2": "r2", "192.0.2.3": "r3" };
  const { times, routers, objects, sizes, notes } = await load(logOf(write), { clients });
  expect({ times, routers, sizes }).toEqual({
    times: [0, 7e9, 14e9, 21e9, 28e9, 35e9],
    routers: [0, 1, 0, 2, 1, 2],
    sizes: [100, 200, 300, 100, 50, 150],
  });
  expect(objects.slice(0, 4)).toEqual(REQUESTS.slice(0, 4).map(({ host, uri }) => idOf(hasHosts ? host + uri : uri)));
  expect(notes).toContain("(POST: 1, status 404: 1)");
  expect(notes).not.toMatch(/skipped|not in clients/);
});

describe("CloudFront's log", () => {
  const fields =
    "#Fields: date time sc-bytes cs-method cs-uri-stem sc-status sc-content-len sc-range-start sc-range-end";
  const cloudFront = (...rows) => load([fields, ...rows.map((row) => `2024-03-01 10:00:00 ${row}`)].join("\n"));

  test("has the length of a body, but for a HEAD, a download that was given up, and where that is missing", async () => {
    const rows = [
      "2400 GET /a 200 2000 - -",
      "400 HEAD /b 200 4000000000 - -",
      "900 GET /c 200 5000 - -",
      "700 GET /d 200 - - -",
    ];
    expect((await cloudFront(...rows)).sizes).toEqual([2000, 400, 900, 700]);
  });

  test("tells ranges of one size apart", async () => {
    const { objects, sizes } = await cloudFront(
      ...["0 999", "1000 1999", "0 999"].map((range) => `1400 GET /a 206 1000 ${range}`),
    );
    expect({ objects, sizes }).toEqual({
      objects: ["0-999", "1000-1999", "0-999"].map((range) => idOf(`/a\n${range}`)),
      sizes: [1000, 1000, 1000],
    });
  });
});

test.each([
  [206, "bytes 10-19/50", "/a\n10-19"],
  [206, "bytes 0-49/50", "/a"],
  [206, "bytes=10-19", "/a\n10-19"],
  [206, "bytes=10-", "/a\n10-"],
  [206, "bytes=0-", "/a"],
  [206, "bytes=-10", "/a\n-10"],
  [206, "bytes=0-4,10-14", "/a\n0-4,10-14"],
  [206, "-", "/a\n7"],
  [200, "bytes=10-19", "/a"],
])("a %i for the range %s is the object %j, with the bytes that were sent", async (status, range, name) => {
  const logFormat = '$msec $uri $status $body_bytes_sent "$http_range"';
  expect(await load(`1 /a ${status} 7 "${range}"`, { logFormat })).toMatchObject({ objects: [idOf(name)], sizes: [7] });
});

test("a later #Fields line can add columns, even far down", async () => {
  const [before, after] = [
    many(9000, () => "2024-03-01 10:00:00 /a-rather-long-name"),
    "2024-03-01 10:00:01 /a v=1 30",
  ];
  const log = `#Fields: date time cs-uri-stem\n${before}\n#Fields: date time cs-uri-stem cs-uri-query sc-bytes\n${after}`;
  const { objects, sizes, notes } = await load(log);
  expect([objects.at(-1), sizes.at(-1), sizes[0]]).toEqual([idOf("/a?v=1"), 30, -1]);
  expect(notes).toContain('a later #Fields line adds "cs-uri-query"');
});

describe("Squid's log", () => {
  const squid = (end, elapsed, url, result = "TCP_MISS/200 500 GET") =>
    `${end} ${elapsed} 192.0.2.1 ${result} ${url} - DIRECT/- -`;

  test("has the time at which each transfer ended", async () => {
    const log = [squid("1700000001.021", 20, "http://h/quick"), squid("1700000003.585", 3004, "http://h/slow")].join(
      "\n",
    );
    expect(await load(log)).toMatchObject({ times: [0, 420e6], objects: [idOf("h/slow"), idOf("h/quick")] });
    expect((await inspect(log)).start).toBe(1700000000.581);
  });

  test("counts the headers even in Apache's format", async () => {
    expect((await load(`${entry("a")} "-" "curl" TCP_MISS:HIER_DIRECT`)).spooled.sizeOf).toBe("response");
    expect((await load(`${entry("a")} "-" "curl" MISS`)).spooled.sizeOf).toBe("body");
  });

  test("cuts URLs at their query, and such requests never hit", async () => {
    const { objects, notes } = await load(many(2, () => squid(1, 0, "http://h/play?")));
    expect(objects[0]).not.toBe(objects[1]);
    expect(notes).toContain("strip_query_terms off");
  });

  test("has its own verdicts, and its siblings' questions, which are no requests", async () => {
    const results = [
      "TCP_MEM_HIT/200 5 GET",
      "TCP_REFRESH_HIT/200 5 GET",
      "TCP_MISS/200 5 GET",
      "TCP_INM_HIT/304 5 GET",
      "UDP_HIT/000 5 ICP_QUERY",
    ];
    const summary = await inspect(results.map((result) => squid(1, 0, "http://h/a", result)).join("\n"));
    expect(summary).toMatchObject({ requests: 4, loggedHitRatio: 0.5 });
  });
});

test("each date of a log counts, however little it differs from the one before", async () => {
  const dates = [
    "01/Mar/2024:10:00:07 +0000",
    "01/Mar/2024:10:59:01 +0000",
    "01/Mar/2024:11:59:01 +0000",
    "01/Mar/2024:11:59:02 -0100",
    "01/Mar/2024:11:61:02 -0100",
  ];
  const { times, notes } = await load(dates.map((date) => `a - - [${date}] "GET /a HTTP/1.1" 200 5`).join("\n"));
  expect(times).toEqual([0, 3534e9, 7134e9, 10_735e9]);
  expect(notes).toContain("skipped 1 unreadable line");
});

test("Caddy's status 0 is a status", async () => {
  const log = many(4, (place) => JSON.stringify({ ts: place, uri: "/a", status: place === 3 ? 200 : 0 }));
  expect(await inspect(log)).toMatchObject({ columns: { status: "status" }, uncacheable: 3 });
});

describe("published traces", () => {
  test("Tencent's photos differ by format and specification", async () => {
    const log = ["0 m", "5 m", "0 l", "0 m"].map(
      (kind, place) => `2016020100000${place} 237751aa4462 ${kind} 640 1 PHONE 3`,
    );
    expect(await inspect(log.join("\n"))).toMatchObject({
      requests: 4,
      objects: 3,
      durationSeconds: 3,
      meanSizeBytes: 640,
    });
  });

  test("the stars in a trace of LIRS are no requests", async () => {
    expect(await inspect("1\n2\n*\n1\n*")).toMatchObject({ requests: 3, objects: 2 });
  });

  test("a row of Meta's that stands for several writes counts as that many", async () => {
    const { notes } = await inspect("op_time,key,key_size,op,op_count,size\n1,a,2,GET,2,90\n2,b,2,SET,3,300");
    expect(notes.join()).toContain("could serve 3 requests (SET: 3)");
  });

  test("libCacheSim's records of size 0 are none", async () => {
    const file = scratchFile(
      "t.oracleGeneral",
      oracleGeneral([
        [0, 1, 0],
        [1, 1, 500],
        [2, 2, 500],
      ]),
    );
    expect(await inspectTrace(file)).toMatchObject({
      requests: 2,
      notes: [expect.stringContaining("1 record of size 0")],
    });
    expect(await inspectTrace(file, { columns: { size: "none" } })).toMatchObject({ requests: 3 });
  });
});

describe("columns", () => {
  const table = "when,site,file,args,who,via\n1,H:443,/a,x=1,10.0.0.1,192.0.2.7:80";

  test.each([
    [{ host: "site", path: "file", query: "args" }, "h/a?x=1"],
    [{ object: ["site", "file"] }, "H:443/a"],
    [{ object: [5, 4] }, "10.0.0.1\tx=1"],
  ])("%j name the object", async (columns, name) => {
    expect((await load(table, { columns: { time: "when", ...columns } })).objects).toEqual([idOf(name)]);
  });

  test("can ignore a log's host, and its forwarded clients", async () => {
    const log = logOf(WITH_HOSTS["nginx's JSON, behind a proxy"]);
    expect(await inspect(log, { columns: { host: "none", forwarded: "none" } })).toMatchObject({
      objects: 2,
      clients: 1,
    });
  });

  test("a host beside a whole name, or one that is an address, is no part of the name", async () => {
    expect((await load("time,host,object\n1,web1,/a")).objects).toEqual([idOf("/a")]);
    expect((await load("time,host,path\n1,192.0.2.1,/a")).objects).toEqual([idOf("/a")]);
  });
});

describe("a reading that is implausible gets a note", () => {
  test.each([
    ["one client", (place) => entry("10.0.0.1", `/${place}`), 'all 30 requests have one client, "10.0.0.1"'],
    ["a client for each line", (place) => entry(`10.0.0.${place}`, `/${place}`), "no client comes twice"],
    ["one object", (place) => entry(`10.0.0.${place % 2}`), 'all 30 requests are for one object, "/a"'],
  ])("%s", async (_, write, note) => {
    expect((await load(many(30, write))).notes).toContain(note);
  });

  test("but no other", async () => {
    expect((await inspect(many(30, (place) => entry(`10.0.0.${place % 2}`, `/${place}`)))).notes).toEqual([]);
  });

  test("a client that is no address, where clients lists subnets", async () => {
    const { notes } = await load(entry("web1"), { clients: { "10.0.0.0/8": "r1", "*": "r2" } });
    expect(notes).toContain('the client "web1" is no address');
  });
});

describe("a refusal gives advice that works", () => {
  const line = "10.0.0.1|1700000000|GET /a HTTP/1.1|200|5";

  test("for a log that is not known", async () => {
    await expect(inspect(line)).rejects.toThrow(/looks like a server's log.*logFormat/);
    expect(await inspect(line, { logFormat: "$remote_addr|$msec|$request|$status|$bytes_sent" })).toMatchObject({
      requests: 1,
    });
  });

  test.each([
    ["$remote_addr|$msec|$status", /After \$msec the format has \$status, where the first line has "GET/],
    ["remote_addr", /has no field.*single quotes/],
    ["$remote_addr|$msec|$other", /fits no line/],
    ["$remote_addr|$msec|$http_a|$status|$bytes_sent", /no field that names what was asked for.*columns.object/],
    ["$remote_addr$remote_user", /nothing between \$remote_addr and \$remote_user/],
    ["log_format main '$request", /quote that is never closed/],
  ])("for the format %s", async (logFormat, advice) => {
    await expect(inspect(line, { logFormat })).rejects.toThrow(advice);
  });
});

test("inspect prints the first requests role by role, and what it did not use", async () => {
  const file = fileOf('10.0.0.1 H.example "GET /a?b HTTP/1.1" 200 5 1700000002.5 0.5 curl');
  const format = '$remote_addr $host "$request" $status $body_bytes_sent $msec $request_time $http_user_agent';
  const { stdout } = await cli("inspect", file, "--log-format", format);
  expect(stdout).toMatch(/unusedColumns +\$http_user_agent\n/);
  for (const role of ["time +1700000002\\n", "object +h.example/a\\?b", "client +10.0.0.1", "size +5"])
    expect(stdout.split("The request in line 1:")[1]).toMatch(new RegExp(role));
});

test("no line of a million characters takes long to refuse", async () => {
  const formats = [
    "$http_a $http_b $http_c $request $status",
    '$remote_addr:$remote_port "$request" $http_a',
    undefined,
  ];
  const lines = [" a".repeat(4e5), ":1".repeat(4e5), "a, ".repeat(3e5), '"\\'.repeat(4e5), `1 ${"[ ".repeat(4e5)}`];
  const sound = ["a b c GET /a HTTP/1.1 200", '::1:80 "GET /a HTTP/1.1" a', entry("a")];
  for (const [place, logFormat] of formats.entries()) {
    const { requests } = await inspect([...Array(20).fill(sound[place]), ...lines].join("\n"), { logFormat });
    expect(requests).toBe(20);
  }
});
