// The logs that are read without a `logFormat`. Their format lines are in nginx's notation.
import type { TraceFormat } from "../../../../shared/scenario/trace.js";
import { type Meaning, meaningOf } from "./fields.js";

export interface KnownLog {
  name: string;
  format: Extract<TraceFormat, "access-log" | "squid-log">;
  /** An entry. The log that has one is what `format` means where no line shows which log it is. */
  example?: string;
  /** The forms that its entries take. One file may mix them. Whatever follows a form is its `$rest`. */
  lines: string[];
  /** For fields that nginx lacks, or that differ from its own. */
  meanings: Record<string, Meaning>;
  /** The first columns, where they are to have other headings or another order than the fields. */
  headings?: Record<string, string>;
  /** Whether blanks may fill any field to a width. */
  isPadded?: boolean;
}

const like = (variable: string, changes: Meaning = {}): Meaning => ({ ...meaningOf(variable), ...changes });
const ADDRESS = String.raw`\d{1,3}(?:\.\d{1,3}){3}|[\da-fA-F]{0,4}:[\da-fA-F:.]{2,45}`;
const SITE = String.raw`(?=[\d.-]{0,99}[a-zA-Z_])[\w.-]{1,253}(?::\d+)?`;
const WORD = { form: String.raw`\S+` };
const REQUESTED = '[$time] "$request" $status $body_bytes_sent';

export const KNOWN_LOGS: KnownLog[] = [
  {
    name: "S3's access log",
    format: "access-log",
    lines: [
      '$owner $host [$time_local] $remote_addr $requester $request_id $operation $key "$request" $status $error $body_bytes_sent $object_size',
    ],
    meanings: { time_local: like("time_local", { isEnd: false }), operation: { form: String.raw`[A-Z0-9]+\.\S+` } },
  },
  {
    name: "Apache's or nginx's log",
    example: '192.0.2.1 - - [01/Mar/2024:10:00:00 +0000] "GET /a HTTP/1.1" 200 512',
    format: "access-log",
    lines: [
      `$site $known_client $identity $remote_user ${REQUESTED}`,
      `$host:$server_port $remote_addr - $remote_user ${REQUESTED}`,
      `$address $dotted_site $one_user ${REQUESTED}`,
      `$remote_addr $no_address $remote_user ${REQUESTED}`,
      `$remote_addr $remote_user ${REQUESTED}`,
    ],
    meanings: {
      time: { role: "time", form: String.raw`[^\]]{1,80}` },
      status: like("status", { form: String.raw`\d{3}|-` }),
      remote_user: { form: "[^[]{1,300}" },
      host: like("host", { form: String.raw`[\w.-]+` }),
      site: like("host", { form: SITE }),
      dotted_site: like("host", { form: String.raw`[\w.-]{1,253}\.[a-zA-Z]{2,63}(?::\d+)?` }),
      address: like("remote_addr", { form: ADDRESS }),
      known_client: like("remote_addr", {
        form: String.raw`(?:[\w-]{0,63}[.:][\w.:-]{1,253}|localhost)(?:, [^\s,]+)*`,
      }),
      no_address: { form: String.raw`(?!(?:${ADDRESS}) )\S+` },
      one_user: WORD,
    },
    headings: {
      time: "time",
      "request target": "",
      "response size": "body_bytes_sent",
      client: "remote_addr address known_client",
      method: "",
      status: "status",
      host: "host site dotted_site",
      identity: "identity no_address",
      user: "remote_user one_user",
      port: "server_port",
    },
  },
  {
    name: "Squid's log",
    example: "1709287200.250 12 192.0.2.1 TCP_MISS/200 512 GET http://example.org/a - DIRECT/- text/html",
    format: "squid-log",
    lines: [
      "$time $elapsed $client $result/$status $bytes $method $url $user $hierarchy $type",
      "$time $elapsed $client $result/$status $bytes $method $url $user",
    ],
    meanings: {
      time: like("msec"),
      elapsed: like("request_time", { unit: "ms", form: String.raw`-?\d+` }),
      client: like("remote_addr", WORD),
      result: like("upstream_cache_status", { form: "[A-Z_]+" }),
      bytes: like("bytes_sent"),
      method: like("request_method", WORD),
      url: like("request_uri", WORD),
      user: WORD,
      hierarchy: WORD,
      type: WORD,
    },
    isPadded: true,
  },
  {
    name: "HAProxy's log",
    format: "access-log",
    lines: ["", "$captured "].map(
      (captured) =>
        `$remote_addr:$remote_port [$time_local] $frontend $backend $timers $status $bytes_sent $request_cookie $response_cookie $termination $connections $queues ${captured}"$request"`,
    ),
    meanings: {
      time_local: like("time_local", { isEnd: false }),
      bytes_sent: like("bytes_sent", { form: String.raw`\+?\d+` }),
      captured: { form: String.raw`\{[^}]*\}(?: \{[^}]*\})?` },
    },
  },
  {
    name: "Envoy's log",
    format: "access-log",
    lines: ["", '$details $termination "$failure" '].map(
      (ofIstio) =>
        `[$time_iso8601] "$request" $status $flags ${ofIstio}$bytes_received $body_bytes_sent $duration $upstream_time "$http_x_forwarded_for" "$http_user_agent" "$request_id" "$host" "$upstream"`,
    ),
    meanings: { time_iso8601: like("time_iso8601", { isEnd: false }) },
  },
  {
    name: "the log of AWS's load balancer",
    format: "access-log",
    lines: ["$type ", ""].map(
      (type) =>
        `${type}$time_iso8601 $balancer $remote_addr:$remote_port $target $request_seconds $target_seconds $response_seconds $status $target_status $bytes_received $bytes_sent "$request"`,
    ),
    meanings: {},
  },
];
