// The roles that a table has only if a heading suggests them and the first rows bear that out.

import { headingKey } from "../../text/layout.js";
import type { Row } from "../../text/table.js";
import { type ColumnMapping, isObjectHeading, type TableColumn } from "./headings.js";

interface Guess {
  /** The best first. */
  headings: string;
  /** What most of its values look like. */
  form: RegExp;
}

/** These leave the query out, at least in nginx. */
const BARE_PATHS = "uri path url_path";
const IS_ADDRESS = /^\[?(?:\d{1,3}(?:\.\d{1,3}){3}|[\da-f]{0,4}:[\da-f:.]+)/i;

const GUESSES: Partial<Record<TableColumn, Guess>> = {
  path: {
    headings: `request_uri http_request_uri ClientRequestURI RequestPath ClientRequestPath ${BARE_PATHS}`,
    form: /^(?:\/|https?:\/\/)/i,
  },
  request: { headings: "request request_line http_request", form: /^[A-Z]+ \S+(?: HTTP\/[\d.]+)?$/ },
  // Some collectors call the client the host, so an address does not count.
  host: {
    headings: "http_host request_host ClientRequestHost authority vhost server_name domain host",
    form: /^(?=[\d.-]{0,99}[a-z_])[\w.-]+(?::\d+)?$/i,
  },
  query: { headings: "args query_string uri_query request_query url_query query", form: /^\S+$/ },
  forwarded: { headings: "http_x_forwarded_for x_forwarded_for forwarded_for xff", form: IS_ADDRESS },
  range: {
    headings: "sent_http_content_range resp_headers_content_range content_range http_range request_headers_range range",
    form: /^bytes[ =]/i,
  },
  cacheControl: {
    headings: "sent_http_cache_control upstream_http_cache_control resp_headers_cache_control cache_control",
    form: /^[a-z]/i,
  },
  ttl: { headings: "ttl", form: /^-?[\d.]+$/ },
  verdict: {
    headings: "upstream_cache_status cache_status CacheCacheStatus x_cache x_edge_result_type verdict rest",
    form: /(?:^| )(?:\w*(?:hit|miss|refresh|pass)\w*|expired|revalidated|stale|updating|dynamic)(?::\w+| from \S+)?$/i,
  },
};

const ROWS_JUDGED = 200;
const CHARACTERS_JUDGED = 2000;
const NAMING: TableColumn[] = ["path", "request", "host", "query"];

/** The number of the column for each role that is not `given`. */
export function guessColumns(headings: readonly string[], sample: readonly Row[], given: ColumnMapping): ColumnMapping {
  const keys = headings.map(headingKey);
  const rows = sample.slice(0, ROWS_JUDGED);
  const isTaken = (place: number): boolean =>
    Object.values(given)
      .flat()
      .some((choice) => choice === place + 1 || headingKey(String(choice)) === keys[place]);
  const fits = (place: number, { form }: Guess): boolean => {
    const values = rows.map(({ cells }) => cells[place] ?? "").filter((cell) => cell !== "" && cell !== "-");
    const fitting = values.filter((cell) => form.test(cell.slice(0, CHARACTERS_JUDGED))).length;
    // The first requests may have no query, or no range.
    return values.length === 0 ? keys[place] !== "rest" : 2 * fitting > values.length;
  };
  const guessed: ColumnMapping = {};
  for (const [role, guess] of Object.entries(GUESSES) as [TableColumn, Guess][]) {
    if (given[role] !== undefined) continue;
    const places = guess.headings.split(" ").map((heading) => keys.indexOf(headingKey(heading)));
    const place = places.find((each) => each >= 0 && !isTaken(each) && fits(each, guess));
    if (place !== undefined) guessed[role] = place + 1;
  }

  const isPathHeading = (heading: string, among: string): boolean =>
    among.split(" ").map(headingKey).includes(headingKey(heading));
  const hasPath = (given.path ?? given.request ?? "none") !== "none";
  const hasWholeName =
    given.object !== undefined ||
    (!hasPath && headings.some((each) => isObjectHeading(each) && !isPathHeading(each, GUESSES.path!.headings)));
  if (hasWholeName || !(hasPath || guessed.path || guessed.request)) for (const role of NAMING) delete guessed[role];
  const isBare = isPathHeading(headings[Number(guessed.path) - 1] ?? "", BARE_PATHS) && !guessed.query;
  if (hasPath || (guessed.request && isBare)) delete guessed.path;
  return guessed;
}
