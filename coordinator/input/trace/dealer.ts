import { suggest } from "../../../shared/base/errors.js";
import { plural } from "../../../shared/base/units.js";
import { hashText, randomStream } from "../../../shared/maths/random.js";
import { show } from "../../../shared/scenario/fields.js";
import type { LoadContext } from "../text/context.js";
import { lineError } from "../text/file-errors.js";
import type { TraceRequest, TraceSource } from "./source.js";

/** An ISP's routers by index, and those of them that `at` chose. */
export interface TraceRouters {
  names: readonly string[];
  selected: readonly number[];
}

/** Gives a request's router, as an index. */
type Dealer = (request: TraceRequest) => number;

/** Deals by the router column, else by client, else by the seed. */
export function createDealer(path: string, source: TraceSource, routers: TraceRouters, context: LoadContext): Dealer {
  if (source.columns.router) return dealByName(path, routers, context.isp);
  const { selected } = routers;
  if (selected.length === 1) return () => selected[0]!;
  const how = source.columns.client ? "by client" : "at random, by the seed";
  context.note(`${path}: dealt the requests to ${plural(selected.length, "router")} ${how}.`);
  const random = randomStream(context.seed, context.isp, "trace routers");
  return ({ client }) =>
    selected[client === "" ? Math.floor(random() * selected.length) : hashText(client) % selected.length]!;
}

function dealByName(path: string, { names, selected }: TraceRouters, isp: string): Dealer {
  // Cells come with their accents composed. The bare names go in last, as a router may itself be called `A/r1`.
  const indices = new Map(
    [`${isp}/`, ""].flatMap((prefix) => names.map((name, index) => [(prefix + name).normalize(), index] as const)),
  );
  const isSelected = new Set(selected);
  return ({ router, line }) => {
    const index = indices.get(router);
    if (index !== undefined && isSelected.has(index)) return index;
    const problem =
      index === undefined
        ? `ISP ${isp} has no router ${show(router)}. ${suggest(router, names)}`
        : `router ${show(router)} is not among those that "at" selects. Select it too, or leave "at" out.`;
    throw lineError(path, line, `${problem} To ignore this column, set columns: { router: none }.`);
  };
}
