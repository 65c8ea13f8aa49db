import type { Row, Table } from "../text/table.js";
import type { TableColumn } from "./model/headings.js";

/** In HTTP, in key-value stores and in object stores. */
const READS = new Set(["GET", "GETS", "GET_LEASE", "REST.GET.OBJECT"]);
const HTTP_METHOD = /^(?:GET|HEAD|POST|PUT|DELETE|CONNECT|OPTIONS|PATCH)$/i;
const HTTP_STATUS = /^(?:[1-5]\d\d|0{1,3})$/;

const WHOLE = new Set(["200", "203", "", "-"]);
const PARTIAL = "206";

/** What a trace's methods and statuses say about its requests. */
export interface Responses {
  /** Why no cache could serve the request, if none could. */
  whyUncacheable(row: Row): string | undefined;
  isPartial(row: Row): boolean;
  /** Whether it is a cache's question to another, about what that holds. */
  isBetweenCaches(row: Row): boolean;
  hasMethods: boolean;
  hasStatuses: boolean;
  /** Whether its statuses are those of HTTP. */
  isHttp: boolean;
}

/** A heading such as `status` can mean anything, so one that nobody has chosen counts only if its values are HTTP's. */
export function readResponses(table: Table<TableColumn>, isChosen: (column: TableColumn) => boolean): Responses {
  const isMostly = (column: TableColumn, form: RegExp): boolean =>
    table.has(column) &&
    2 * table.sample.filter((row) => form.test(table.text(row, column))).length > table.sample.length;
  const counts = (column: TableColumn, form: RegExp): boolean =>
    (table.has(column) && isChosen(column)) || isMostly(column, form);
  const [hasMethods, hasStatuses] = [counts("method", HTTP_METHOD), counts("status", HTTP_STATUS)];
  const methodAt = hasMethods ? table.placeOf("method") : undefined;
  const statusAt = hasStatuses ? table.placeOf("status") : undefined;
  return {
    hasMethods,
    hasStatuses,
    isHttp: isMostly("status", HTTP_STATUS),
    whyUncacheable({ cells }) {
      const method = methodAt === undefined ? "GET" : (cells[methodAt] ?? "");
      if (method !== "GET" && method !== "" && !READS.has(method.toUpperCase())) return method.slice(0, 20);
      const status = statusAt === undefined ? "" : (cells[statusAt] ?? "");
      return status === "200" || WHOLE.has(status) || status === PARTIAL ? undefined : `status ${status.slice(0, 20)}`;
    },
    isBetweenCaches: ({ cells }) => methodAt !== undefined && cells[methodAt] === "ICP_QUERY",
    isPartial: ({ cells }) => statusAt !== undefined && cells[statusAt] === PARTIAL,
  };
}
