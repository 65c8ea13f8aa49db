// Reads the format lines of nginx, Apache, varnishncsa and Squid.
import { KeyError } from "../../../../shared/base/errors.js";
import { type Field, LOG_DATE, type Meaning, meaningOf, meaningOfHeader, type Piece, PLAIN } from "./fields.js";
import { joinTimes, timeWrittenAs } from "./times.js";

export interface FormatLine {
  server: "nginx" | "Apache" | "Squid";
  pieces: Piece[];
}

const MOST_CHARACTERS = 10_000;
const NGINX_CODE = /\$(?:\{(\w+)\}|(\w+))/g;
/** A condition on the status, an argument, and a letter. */
const APACHE_CODE = /%(?:%|[<>!\d,]*(?:\{([^}]*)\})?[<>]?(\^FB|\^t[io]|[a-zA-Z]))/g;
/** An encoding, a width, and a code with its argument before or after it. */
const SQUID_CODE =
  /%(?:%|["[#'/]?(-?\d*)(?:\.\d+)?(?:\{([^}]*)\})?(?:http::)?((?:\w+::)?[<>]{0,2}[a-zA-Z_]+)(?:\{([^}]*)\})?)/g;
const SURELY_SQUID = /%[-\d.]*(?:\{[^}]*\})?(?:>[aA]|t[slgS]|[<>]?r[mu]|Ss|[<>]Hs|<st)\b|\}[<>]h/;
const NICKNAMES: Record<string, string> = {
  common: '%h %l %u %t "%r" %>s %b',
  combined: '%h %l %u %t "%r" %>s %b "%{Referer}i" "%{User-Agent}i"',
};

/** Takes the line as it stands in the server's configuration, or only the format in it. */
export function parseFormatLine(given: string): FormatLine {
  if (given.length > MOST_CHARACTERS) throw new KeyError(["logFormat"], "is too long. Give only the one format line.");
  const line = given.trim();
  const format = Object.hasOwn(NICKNAMES, line) ? NICKNAMES[line]! : formatIn(line);
  if (/^logformat\s/.test(line) || SURELY_SQUID.test(format))
    return { server: "Squid", pieces: joinTimes(piecesOf(format, SQUID_CODE, squidField)) };
  if (/\$\{?[a-z]/i.test(format)) return { server: "nginx", pieces: nginxPieces(format) };
  return { server: "Apache", pieces: joinTimes(piecesOf(format, APACHE_CODE, apacheField)) };
}

export function nginxPieces(format: string, meanings: Record<string, Meaning> = {}): Piece[] {
  return piecesOf(format, NGINX_CODE, ([, braced, bare]) => {
    const name = (braced ?? bare!).toLowerCase();
    return Object.hasOwn(meanings, name) ? meanings[name]! : meaningOf(name);
  });
}

function formatIn(line: string): string {
  const ofSquid = /^logformat\s+\S+\s+(.*)$/s.exec(line.replace(/\\\n\s*/g, ""))?.[1];
  if (ofSquid !== undefined && line.startsWith("logformat")) return unescaped(ofSquid);
  const directive = /^(?:log_format\s+\S+(?:\s+escape=\w+)?|LogFormat|(?:\S*varnishncsa\s(?:.*?\s)?)?-F)\s*(?=["'])/is;
  const isQuoted = /^'.*';?$/s.test(line);
  if (!directive.test(line) && !isQuoted) return unescaped(line);
  // nginx joins several strings, which may have comments between them.
  const strings = /(?:\s|#[^\n]*\n)*(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")/gsy;
  const parts = [...line.replace(directive, "").matchAll(strings)].map(([, single, double]) => single ?? double);
  if (parts.length === 0) throw new KeyError(["logFormat"], "has a quote that is never closed. Paste the whole line.");
  return unescaped(parts.join(""));
}

const ESCAPES: Record<string, string> = { t: "\t", n: "", "\n": "" };
const unescaped = (text: string): string =>
  text.replace(/\\(["'\\tn\n])/g, (_, mark: string) => ESCAPES[mark] ?? mark).trim();

function piecesOf(format: string, code: RegExp, meaningIn: (match: RegExpMatchArray) => Meaning): Piece[] {
  const pieces: Piece[] = [];
  let [at, text] = [0, ""];
  for (const match of format.matchAll(code)) {
    text += format.slice(at, match.index);
    at = match.index + match[0].length;
    if (match[0] === "%%") text += "%";
    else {
      pieces.push(...(text === "" ? [] : [text]), { heading: match[0], ...meaningIn(match) });
      text = "";
    }
  }
  text += format.slice(at);
  return text === "" ? pieces : [...pieces, text];
}

const variablesOf = (pairs: string): Map<string, string> =>
  new Map(pairs.split(/\s+/).map((pair) => pair.split("=") as [string, string]));

/** varnishncsa has the same letters. */
const APACHE = variablesOf(`a=remote_addr h=remote_addr u=remote_user r=request m=request_method U=uri s=status
  b=body_bytes_sent B=body_bytes_sent O=bytes_sent V=host v=server_name p=server_port`);

function apacheField([, argument = "", letter = ""]: RegExpMatchArray): Meaning {
  if (letter === "i" || letter === "o") return meaningOfHeader(argument, letter === "o");
  if (letter === "t") return apacheTime(argument);
  if (letter === "q") return { role: "query", form: String.raw`(?:\?${PLAIN}*)?`, start: "?" };
  if (letter === "D") return { ...meaningOf("request_time"), unit: "us" };
  if (letter === "T")
    return { ...meaningOf("request_time"), unit: argument === "ms" || argument === "us" ? argument : "s" };
  if (/^(?:Varnish:(?:handling|hitmiss)|cache-status)$/.test(argument))
    return { ...meaningOf("upstream_cache_status"), isText: letter === "e" };
  if (/^VSL:TTL\[2\]$/.test(argument)) return meaningOf("ttl");
  return APACHE.has(letter) ? meaningOf(APACHE.get(letter)!) : { isText: argument !== "" };
}

function apacheTime(argument: string): Meaning {
  const [, when, format = ""] = /^(?:(begin|end):?)?(.*)$/s.exec(argument)!;
  const time =
    format === "" ? { role: "time" as const, form: String.raw`\[${LOG_DATE}\]`, start: "[" } : timeWrittenAs(format);
  return { ...time, isEnd: when === "end" };
}

const SQUID = variablesOf(`>a=remote_addr >A=realip_remote_addr rm=request_method >rm=request_method ru=request_uri
  >ru=request_uri rp=uri >rp=uri >rd=host >Hs=status Hs=status <st=bytes_sent Ss=upstream_cache_status ts=msec`);

function squidField([, width, before, code = "", after]: RegExpMatchArray): Meaning & Pick<Field, "isPadded"> {
  const argument = before ?? after;
  const meaning = (): Meaning => {
    if (/^(?:>ha?|<h)$/.test(code)) return argument ? meaningOfHeader(argument, code === "<h") : { isText: true };
    if (code === "tr") return { ...meaningOf("request_time"), unit: "ms" };
    if (code === "ts") return { ...meaningOf("msec"), form: String.raw`\d+` };
    if (code === "tS") return { ...meaningOf("msec"), rank: -1, isEnd: false };
    if (code === "tu") return timeWrittenAs("msec_frac");
    if (code === "tl" || code === "tg")
      return argument ? { ...timeWrittenAs(argument), rank: 9, isEnd: true } : meaningOf("time_local");
    return meaningOf(SQUID.get(code) ?? "");
  };
  return { ...meaning(), isPadded: /^-?[1-9]/.test(width ?? "") };
}
