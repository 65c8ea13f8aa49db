// Writes random requests under random format lines, as each server's manual says that it would, and reads them back.
import { expect, test } from "vitest";
import { verdictIn } from "../../../../coordinator/input/trace/logged-cache.js";
import { withTrace } from "../../../../coordinator/input/trace/open.js";
import { randomStream } from "../../../../shared/maths/random.js";
import { scratchFile } from "../../../support/scratch.js";

const FORMATS = Number(process.env.CACHEFED_SCENARIOS ?? 150);
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

const iso = (ms) => new Date(ms).toISOString();
/** In a zone two hours east. */
function local(ms) {
  const [, year, month, day, clock] = /^(\d+)-(\d+)-(\d+)T([\d:]+)/.exec(iso(ms + 7.2e6));
  return `${day}/${MONTHS[month - 1]}/${year}:${clock} +0200`;
}
const seconds = (ms) => (ms / 1000).toFixed(3);
const uri = (r) => r.path + (r.query && `?${r.query}`);
const line = (r) => `${r.method} ${uri(r)} HTTP/1.1`;
const end = (r) => r.startMs + r.elapsedMs;
const contentRange = (r) => (r.status === 206 ? `bytes 100-${99 + r.size}/99999` : "-");

/** A field is its code, how it is written, and whether that needs quotes. A role has a choice of sets of fields. */
const text = (code, write) => [code, write, true];
const headers = (asked, answered) => ({
  host: [[[asked("Host"), (r) => r.host]]],
  forwarded: [[[asked("X-Forwarded-For"), (r) => `${r.forwarded}, 10.0.0.9`]]],
  range: [[[answered("Content-Range"), contentRange]]],
  cacheControl: [[[answered("Cache-Control"), () => "public, max-age=5"]]],
  agent: [[text(asked("User-Agent"), (r) => r.agent)]],
});
const ofNginx = (prefix) => (header) => `$${prefix}_${header.toLowerCase().replaceAll("-", "_")}`;
const ofApache = {
  ...headers(
    (name) => `%{${name}}i`,
    (name) => `%{${name}}o`,
  ),
  time: [
    [["%t", (r) => `[${local(r.startMs)}]`]],
    [["%{sec}t", (r) => r.startMs / 1000]],
    [["%{%d/%m/%Y %T}t", (r) => iso(r.startMs).replace(/^(\d+)-(\d+)-(\d+)T(.{8}).*/, "$3/$2/$1 $4")]],
    [
      ["%{%Y-%m-%dT%H:%M:%S}t.%{msec_frac}t", (r) => iso(r.startMs).slice(0, -1)],
      ["%D", (r) => 1000 * r.elapsedMs],
    ],
  ],
  client: [[["%h", (r) => r.client]]],
  request: [
    [["%r", line]],
    [
      ["%m", (r) => r.method],
      ["%U%q", uri],
      ["%H", () => "HTTP/1.1"],
    ],
  ],
  size: [[["%b", (r) => r.size]], [["%O", (r) => r.size]]],
};
const SERVERS = {
  nginx: {
    directive: (format) => `log_format main escape=default '${format.slice(0, 9)}'\n   '${format.slice(9)}';`,
    ...headers(ofNginx("http"), ofNginx("sent_http")),
    time: [
      [["$time_local", (r) => local(r.startMs)]],
      [["$time_iso8601", (r) => iso(r.startMs).replace(".000Z", "+00:00")]],
      [
        ["$msec", (r) => seconds(end(r))],
        ["$request_time", (r) => seconds(r.elapsedMs)],
      ],
    ],
    client: [[["$remote_addr", (r) => r.client]], [["$remote_addr:$remote_port", (r) => `${r.client}:4711`]]],
    request: [
      [["$request", line]],
      [
        ["$request_method", (r) => r.method],
        ["$request_uri", uri],
      ],
      [
        ["$request_method", (r) => r.method],
        ["$uri$is_args$args", uri],
      ],
      [
        ["$request_method", (r) => r.method],
        ["$uri", (r) => r.path],
        ["$args", (r) => r.query || "-"],
      ],
    ],
    status: [[["$status", (r) => r.status]]],
    size: [[["$body_bytes_sent", (r) => r.size]], [["$bytes_sent", (r) => r.size]]],
    verdict: [[["$upstream_cache_status", (r) => (r.wasHit ? "HIT" : "REVALIDATED")]]],
    other: [[["$upstream_addr", () => "10.0.0.1:80, 10.0.0.2:80"]], [["$connection", () => 7]]],
  },
  Apache: {
    directive: (format) => `LogFormat "${format.replaceAll('"', '\\"').replaceAll("\t", "\\t")}" mine`,
    ...ofApache,
    time: [
      ...ofApache.time,
      [
        ["%{end:msec}t", end],
        ["%{ms}T", (r) => r.elapsedMs],
      ],
    ],
    host: [[["%v:%p", (r) => `${r.host}:8443`]], [["%V", (r) => r.host]]],
    status: [[["%>s", (r) => r.status]]],
    other: [[["%l", () => "-"]], [["100%%", () => "100%"]], [["%400,501{Referer}i", () => "-"]]],
  },
  varnishncsa: {
    directive: (format) => `varnishncsa -a -F '${format}'`,
    ...ofApache,
    status: [[["%s", (r) => r.status]]],
    verdict: [[["%{Varnish:handling}x", (r) => (r.wasHit ? "hit" : "hitmiss")]]],
  },
  Squid: {
    directive: (format) => `logformat mine ${format}`,
    ...headers(
      (name) => `%{${name}}>h`,
      (name) => `%{${name}}<h`,
    ),
    time: [
      [
        ["%ts.%03tu", (r) => seconds(end(r))],
        ["%6tr", (r) => String(r.elapsedMs).padStart(6)],
      ],
      [["%tl", (r) => local(r.startMs)]],
      [
        ["%tS", (r) => seconds(r.startMs)],
        ["%tr", (r) => r.elapsedMs],
      ],
    ],
    client: [[["%>a", (r) => r.client]]],
    request: [
      [
        ["%rm", (r) => r.method],
        ["%ru", uri],
      ],
      [["%rm %>ru HTTP/%rv", line]],
    ],
    status: [[["%03>Hs", (r) => r.status]]],
    size: [[["%<st", (r) => r.size]]],
    verdict: [[["%Ss:%Sh", (r) => `${r.wasHit ? "TCP_MEM_HIT" : "TCP_MISS"}:HIER_NONE`]]],
    other: [[["%[un", () => "-"]], [["%mt", () => "text/html"]]],
  },
};
const ALWAYS = ["time", "client", "request", "status", "size"];

test.each(Object.entries(SERVERS))("what %s writes is read back", async (name, { directive, ...roles }) => {
  for (let seed = 1; seed <= FORMATS; seed++) {
    const random = randomStream(seed, name);
    const pick = (items) => items[Math.floor(random() * items.length)];
    const has = Object.keys(roles).filter((role) => ALWAYS.includes(role) || random() < 0.5);
    const between = pick([" ", " ", "\t", "|", " | "]);
    const fields = has
      .flatMap((role) => pick(roles[role]))
      .map(([code, write, needsQuotes], place) => {
        const [open, close] = pick(needsQuotes ? ['""'] : ["", "", '""', "[]", [`f${place}=`, ""]]);
        return { order: random(), around: (value) => `${open ?? ""}${value}${close ?? ""}`, code, write };
      })
      .sort((a, b) => a.order - b.order);
    const requests = Array.from({ length: 8 }, (_, place) => ({
      startMs: 1000 * Math.floor(1.7e9 + 4e6 * random()),
      elapsedMs: Math.floor(5000 * random() ** 3),
      client: pick(["192.0.2.1", "2001:db8::7", "client.example.org"]),
      forwarded: pick(["198.51.100.4", "2001:db8::9"]),
      host: pick(["a.example", "b-c.example.org"]),
      path: pick(["/", "/a.b/c%20d", "/x:y,z;(1)"]),
      query: pick(["", "a=1&b=2", "u=http://x/?y"]),
      method: pick(["GET", "GET", "POST"]),
      status: pick([200, 200, 404, has.includes("range") ? 206 : 200]),
      size: 1 + place,
      agent: pick(["-", 'A \\"B\\" [c] | 200 (d)']),
      wasHit: random() < 0.5,
    }));
    const format = fields.map(({ around, code }) => around(code)).join(between);
    const log = requests.map((r) => fields.map(({ around, write }) => around(write(r))).join(between));
    const logFormat = random() < 0.5 ? format : directive(format);

    const read = [];
    const reading = { wantsTimes: true, note() {} };
    await withTrace(
      [scratchFile("a.log", log.join("\n"))],
      { logFormat, maxOddLines: 0 },
      reading,
      async ({ batches }) => {
        for await (const batch of batches) read.push(...batch);
      },
    ).catch((error) => expect.fail(`${logFormat}\n${log[0]}\n${error.message}`));
    expect(
      read.map((each) => ({
        ...each,
        wasHit: verdictIn(each.verdict) === "hit",
        time: 1000 * each.time.seconds + each.time.ns / 1e6,
      })),
      logFormat,
    ).toMatchObject(
      requests.map((r) => ({
        time: r.startMs,
        client: has.includes("forwarded") ? r.forwarded : r.client,
        object: (has.includes("host") ? r.host : "") + uri(r),
        part: r.status === 206 && r.method === "GET" ? `\n100-${99 + r.size}` : "",
        sizeBytes: r.size,
        isCacheable: r.method === "GET" && r.status !== 404,
        wasHit: has.includes("verdict") && r.wasHit,
      })),
    );
  }
});
