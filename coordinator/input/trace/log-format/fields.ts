// What the fields of a server's log mean. They go by nginx's names, into which the other servers' codes are translated.
import type { SizeMeaning, TraceOptions } from "../../../../shared/scenario/trace.js";
import type { TableColumn } from "../model/headings.js";

/** In a field's pattern: any character but a blank, and but the one that follows the field. */
export const PLAIN = "§";

export interface Meaning {
  role?: TableColumn;
  /** Of the fields that have one role, that of the lowest rank counts. */
  rank?: number;
  /** What it looks like wherever it stands. */
  form?: string;
  /** What it looks like unless a quote follows it. By default it is one word. */
  unquoted?: string;
  /** Whether it may hold any number of blanks. */
  isText?: boolean;
  /** Its first character, by which the field just before it can end. */
  start?: string;
  /** Of a time or a duration that is a number. */
  unit?: TraceOptions["timeUnit"];
  dateOrder?: TraceOptions["dateOrder"];
  /** Of a time: whether it is that at which the answer had been sent. */
  isEnd?: boolean;
  /** Whether it is the rest of a time that stands before it, such as a fraction or a zone. */
  continuesTime?: boolean;
  sizeOf?: SizeMeaning;
}

export interface Field extends Meaning {
  /** As the format line writes it. */
  heading: string;
  /** Whether blanks fill it to a width. */
  isPadded?: boolean;
}

/** A format line is fields, and the text between them. */
export type Piece = Field | string;

const COUNT = String.raw`\d+|-`;
const AMOUNT = String.raw`-?\d+(?:\.\d+)?|-`;
/** `a, b`, as a header lists things. */
const LIST = `${PLAIN}*(?:(?<=,) ${PLAIN}+)*`;
export const LOG_DATE = String.raw`\d\d?/\w{3}/\d{4}:\d\d:\d\d:\d\d(?:\.\d+)?(?: [+-]\d{4})?`;
const ISO_DATE = String.raw`\d{4}-\d\d-\d\dT[\d:.]{8,20}(?:Z|[+-]\d\d:?\d\d)?`;

/** Of those with one role, the best come first. */
const MEANINGS: [names: string, meaning: Meaning][] = [
  ["msec", { role: "time", form: String.raw`\d+(?:\.\d+)?`, unit: "s", isEnd: true }],
  ["time_iso8601", { role: "time", form: ISO_DATE, isEnd: true }],
  ["time_local", { role: "time", form: LOG_DATE, isEnd: true }],
  ["request_time", { role: "elapsed", form: AMOUNT, unit: "s" }],
  ["remote_addr realip_remote_addr", { role: "client", unquoted: LIST }],
  [
    "http_x_forwarded_for proxy_add_x_forwarded_for http_x_real_ip http_cf_connecting_ip http_true_client_ip proxy_protocol_addr",
    { role: "forwarded", unquoted: LIST },
  ],
  ["host http_host server_name", { role: "host" }],
  ["request_uri uri document_uri", { role: "path", start: "/" }],
  ["args query_string", { role: "query" }],
  ["is_args", { form: String.raw`\??`, start: "?" }],
  ["request", { role: "request", unquoted: String.raw`[A-Z_-]+ ${PLAIN}+(?: HTTP/[\d.]+)?|-?` }],
  ["request_method", { role: "method" }],
  ["status", { role: "status", form: String.raw`\d{1,3}|-1?` }],
  ["body_bytes_sent", { role: "size", form: COUNT, sizeOf: "body" }],
  ["bytes_sent", { role: "size", form: COUNT, sizeOf: "response" }],
  ["sent_http_content_length", { role: "length" }],
  ["object_size", { role: "objectSize", form: COUNT }],
  ["sent_http_content_range", { role: "range", unquoted: `(?:bytes )?${PLAIN}*` }],
  ["http_range", { role: "range", unquoted: LIST }],
  ["sent_http_cache_control upstream_http_cache_control", { role: "cacheControl", unquoted: LIST }],
  ["ttl", { role: "ttl" }],
  ["upstream_cache_status sent_http_x_cache_status sent_http_cf_cache_status", { role: "verdict" }],
  ["sent_http_x_cache", { role: "verdict", isText: true }],
  ["server_port remote_port", { form: COUNT }],
];

const BY_NAME = new Map(
  MEANINGS.flatMap(([names, meaning]) => names.split(" ").map((name) => ({ name, meaning }))).map(
    ({ name, meaning }, rank) => [name, { ...meaning, rank }],
  ),
);

export function meaningOf(variable: string): Meaning {
  if (BY_NAME.has(variable)) return BY_NAME.get(variable)!;
  if (/^(?:(?:sent_|upstream_)?http_|cookie_|remote_user$|ssl_client_)/.test(variable)) return { isText: true };
  // A request that went to several servers has a value for each.
  return variable.startsWith("upstream_") ? { unquoted: `${LIST}(?: : ${LIST})*` } : {};
}

/** That of a header of the request, or of the answer. */
export function meaningOfHeader(header: string, isAnswer: boolean): Meaning {
  return meaningOf(`${isAnswer ? "sent_" : ""}http_${header.toLowerCase().replaceAll("-", "_")}`);
}
