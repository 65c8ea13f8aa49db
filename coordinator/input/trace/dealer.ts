import { KeyError, suggest } from "../../../shared/base/errors.js";
import { plural } from "../../../shared/base/units.js";
import { hashText, randomStream } from "../../../shared/maths/random.js";
import { show } from "../../../shared/scenario/fields.js";
import type { TraceSpec } from "../../../shared/scenario/trace.js";
import type { LoadContext } from "../text/context.js";
import { lineError } from "../text/file-errors.js";
import { ClientMap, clientEntries } from "./clients.js";
import type { TraceRequest, TraceSource } from "./model/source.js";

/** An ISP's routers by index, and those of them that `at` chose. */
export interface TraceRouters {
  names: readonly string[];
  selected: readonly number[];
}

interface Dealer {
  /** Gives a request's router, as an index. */
  deal(request: TraceRequest): number;
  finish?(): void;
}

/** Deals by the router column, else by `clients`, else by client, else by the seed. */
export function createDealer(
  name: string,
  { clients }: TraceSpec,
  { columns }: TraceSource,
  routers: TraceRouters,
  context: LoadContext,
): Dealer {
  const find = routerFinder(routers, context.isp);
  const hasClients = (columns.client ?? columns.forwarded) !== undefined;
  if (clients !== undefined && (columns.router || !hasClients)) {
    const problem = columns.router
      ? `cannot go with the router column of ${name}. Remove it, or set columns: { router: none }.`
      : `needs a client column, and ${name} has none. Set columns: { client: HEADING or NUMBER }.`;
    throw new KeyError(["clients"], problem);
  }
  if (columns.router) {
    return {
      deal({ router, path, line }) {
        const found = find(router);
        if (typeof found === "number") return found;
        throw lineError(path, line, `${found} To ignore this column, set columns: { router: none }.`);
      },
    };
  }
  const { selected } = routers;
  const random = randomStream(context.seed, context.isp, "trace routers");
  const byHash = ({ client }: TraceRequest): number =>
    selected[client === "" ? Math.floor(random() * selected.length) : hashText(client) % selected.length]!;
  if (clients === undefined) {
    if (selected.length === 1) return { deal: () => selected[0]! };
    const how = hasClients ? "by client" : "at random, by the seed";
    context.note(`${name}: dealt the requests to ${plural(selected.length, "router")} ${how}.`);
    return { deal: byHash };
  }

  const map = new ClientMap(clientEntries(clients, context), (entry) => {
    const found = find(entry.router);
    if (typeof found === "string") throw entry.error(found);
    return found;
  });
  let [strangers, firstStranger] = [0, ""];
  return {
    deal(request) {
      const router = map.routerOf(request.client);
      if (router === undefined && strangers++ === 0) firstStranger = request.client;
      return router ?? byHash(request);
    },
    finish() {
      if (map.firstNonAddress !== undefined) {
        const remedy = 'See how it is read with "cachefed inspect", and set columns.client or logFormat.';
        context.note(
          `${name}: the client ${show(map.firstNonAddress)} is no address, so no subnet in clients can hold it. ${remedy}`,
        );
      }
      if (strangers === 0) return;
      const whose = `${plural(strangers, "request")} whose client, such as ${show(firstStranger)}, is not in clients`;
      context.note(
        `${name}: dealt ${whose} to ${plural(selected.length, "router")} by client. To choose their router, add "*" to clients.`,
      );
    },
  };
}

/** Gives a router's index, or what is wrong with the name. */
function routerFinder({ names, selected }: TraceRouters, isp: string): (router: string) => number | string {
  let indices: Map<string, number> | undefined;
  const isSelected = new Set(selected);
  return (router) => {
    // Cells come with their accents composed. The bare names go in last, as a router may itself be called `A/r1`.
    indices ??= new Map(
      [`${isp}/`, ""].flatMap((prefix) => names.map((name, index) => [(prefix + name).normalize(), index] as const)),
    );
    const index = indices.get(router);
    if (index === undefined) return `ISP ${isp} has no router ${show(router)}. ${suggest(router, names)}`;
    if (isSelected.has(index)) return index;
    return `router ${show(router)} is not among those that "at" selects. Select it too, or leave "at" out.`;
  };
}
