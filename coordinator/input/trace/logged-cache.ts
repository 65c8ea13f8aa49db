import type { TraceRequest } from "./model/source.js";

/** What the cache that wrote a log says of its own work. All are counts of requests. */
export interface LoggedCache {
  requests: number;
  hits: number;
  /** Hits that count here as requests that no cache could serve, such as 304s. */
  uncacheableHits: number;
  /** It had a copy, but had to ask the origin first. */
  stale: number;
  /** They count here as cacheable, although their answers were `no-store` or `private`. */
  unstorable: number;
  parts: number;
}

/** The words of nginx, Varnish, Squid and the CDNs. An answer that had to be revalidated is no hit. */
const HIT = /(?:^|" )(?:TCP_(?!REFRESH)\w*HIT|(?:cache )?hit(?![a-z-])|stale|updating)[^"]*$/i;
const STALE = /(?:^|" )(?:(?:TCP_)?REFRESH|expired|revalidated)[^"]*$/i;
/** `private="Set-Cookie"` is about one header. */
const UNSTORABLE = /no-store|private(?!=)/i;
const MOST_REMEMBERED = 20;

type Verdict = "hit" | "stale" | "other";

/** It may stand at the end of a longer text. */
export function verdictIn(text: string): Verdict {
  const end = text.slice(-200);
  return HIT.test(end) ? "hit" : STALE.test(end) ? "stale" : "other";
}

export class VerdictCounter {
  readonly counts: LoggedCache = { requests: 0, hits: 0, uncacheableHits: 0, stale: 0, unstorable: 0, parts: 0 };
  /** A log has few, and comparing them is quicker than hashing each line's. */
  private readonly remembered: { text: string; verdict: Verdict }[] = [];

  add({ verdict: text, cacheControl, isCacheable, part }: TraceRequest): void {
    const { counts, remembered } = this;
    let verdict = remembered.find((each) => each.text === text)?.verdict;
    if (verdict === undefined) {
      verdict = verdictIn(text);
      if (remembered.length < MOST_REMEMBERED) remembered.push({ text, verdict });
    }
    counts.requests++;
    if (verdict === "hit") counts.hits++;
    if (verdict === "hit" && !isCacheable) counts.uncacheableHits++;
    if (verdict === "stale") counts.stale++;
    if (isCacheable && cacheControl !== "" && UNSTORABLE.test(cacheControl)) counts.unstorable++;
    if (part !== "") counts.parts++;
  }
}
