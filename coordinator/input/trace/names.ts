// One spelling for an object and for a client, whichever server has logged them.

const URL_START = /^https?:\/\/([^/?#\s]+)/i;

/** Most URLs need only lose their scheme. */
const PLAIN_URL = /^https?:\/\/[a-z\d.-]+(?::(?!80\/|443\/)\d+)?\//;

/** A host, a path and a query. The host of a whole URL counts in place of `host`, and its scheme does not count. */
export function objectName(target: string, host = "", query = ""): string {
  if (query === "" && target[0] === "h" && PLAIN_URL.test(target)) return target.slice(target[4] === ":" ? 7 : 8);
  const url = target[0] === "/" ? null : URL_START.exec(target);
  const site = url ? url[1]! : host;
  const path = url ? target.slice(url[0].length) || "/" : target;
  const name = site === "" ? path : site.toLowerCase().replace(/:(?:80|443)$/, "") + path;
  return query === "" || query === "?" || path.includes("?") ? name : `${name}?${query.replace(/^\?/, "")}`;
}

/** The name that several columns make. */
export function joinedName(cells: readonly string[]): string {
  return cells.reduce((name, cell) => (/^[/?]/.test(cell) ? name + cell : `${name}\t${cell}`));
}

/** Squid logs a URL only up to its `?`, unless it is told otherwise. */
export function isCutAtQuery(target: string): boolean {
  return target.endsWith("?") && URL_START.test(target);
}

/** An address without its port, and of a list of addresses the first, which is the one farthest from the server. */
export function clientName(text: string): string {
  if (!text.includes(":") && !text.includes(",")) return text;
  const first = /^([\da-f.:[\]]{3,60}) ?, ?(?:[\da-f]*[.:]|\[|unknown)/i.exec(text)?.[1] ?? text;
  return (/^\[([\da-f.:]+)\](?::\d+)?$/i.exec(first) ?? /^(\d+\.\d+\.\d+\.\d+):\d+$/.exec(first))?.[1] ?? first;
}
