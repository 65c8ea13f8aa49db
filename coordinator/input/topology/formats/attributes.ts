import { BANDWIDTH_UNITS, NS_PER_MS, TIME_UNITS } from "../../../../shared/base/units.js";
import type { Draft, LinkDetails, RouterDetails } from "../model/draft.js";
import { parseDecimal, type Source } from "../model/source.js";

/** A node's or an edge's attributes in a graph format, by their names in lower case. */
export type Attributes = Map<string, string>;

/** Those that `addNode` reads, apart from the id. */
export const NODE_ATTRIBUTES = "label name latitude lat longitude lon lng city role hyperedge internal type".split(" ");

/** An edge's attribute with such a name would have changed the results, so it is not ignored in silence. */
const LINK_PROPERTY = /delay|latency|rtt|jitter|loss|bandwidth|bw|capacity|queue|cost|metric|length|distance|^speed/;
const READ_PROPERTY = /^(?:(?:delay|latency)(?:_ms)?|loss(?:_rate)?|bandwidth|bw|capacity|max_queue_size|length_km)$/;

/** The first of those attributes that has a value. */
function first(attributes: Attributes, ...names: string[]): string | undefined {
  return names.map((name) => attributes.get(name)?.trim()).find((value) => value && value !== "None");
}

/** Adds a node as the Topology Zoo and TopoHub describe one. Its attributes include its `id`. */
export function addNode(attributes: Attributes, source: Source, draft: Draft): void {
  const label = first(attributes, "label", "name");
  const [latitude, longitude] = [first(attributes, "latitude", "lat"), first(attributes, "longitude", "lon", "lng")];
  const router: RouterDetails = {
    label: label ?? (attributes.has("label") ? "" : undefined),
    city: first(attributes, "city"),
    role: first(attributes, "role") ?? zooRole(attributes) ?? first(attributes, "type"),
  };
  if (latitude !== undefined && longitude !== undefined) {
    router.latitude = source.number(latitude, "the latitude");
    router.longitude = source.number(longitude, "the longitude");
    // A node on a map is a point of presence, labelled with its place.
    router.city ??= label;
  }
  draft.declare(attributes.get("id") ?? source.fail("a node needs an id."), router);
}

function zooRole(attributes: Attributes): string | undefined {
  if (first(attributes, "hyperedge") === "1") return "junction";
  const internal = first(attributes, "internal");
  return internal === undefined ? undefined : internal === "0" ? "external" : "pop";
}

/** Adds an edge, whose attributes include its `source` and `target`. */
export function addEdge(attributes: Attributes, source: Source, draft: Draft): void {
  const [from, to] = [attributes.get("source"), attributes.get("target")];
  if (from === undefined || to === undefined) source.fail("an edge needs a source and a target.");
  draft.link(from, to, linkDetails(attributes, source, draft));
}

/** What an edge's attributes say of its link. `bw`, `loss` and `max_queue_size` mean what they do in Mininet. */
export function linkDetails(attributes: Attributes, source: Source, draft: Draft): LinkDetails {
  for (const name of attributes.keys()) {
    if (LINK_PROPERTY.test(name) && !READ_PROPERTY.test(name)) draft.ignore("link attribute", name);
  }
  const number = (what: string, ...names: string[]): number | undefined => {
    const text = first(attributes, ...names);
    return text === undefined ? undefined : source.number(text, what);
  };

  const delayMs = number("the delay in ms", "delay_ms", "latency_ms");
  let delayNs = delayMs === undefined ? undefined : Math.round(delayMs * NS_PER_MS);
  const delay = first(attributes, "delay", "latency");
  if (delayNs === undefined && delay !== undefined) {
    const bare = parseDecimal(delay);
    if (bare !== undefined) draft.assume("delay", "read delays without a unit as ms");
    delayNs = bare === undefined ? source.quantity(delay, TIME_UNITS, "the delay") : Math.round(bare * NS_PER_MS);
  }

  let bitsPerSecond = Math.round(number("the link speed", "linkspeedraw") ?? 0) || undefined;
  const bandwidth = first(attributes, "bandwidth", "capacity");
  if (bitsPerSecond === undefined && bandwidth !== undefined) {
    // Tools differ on the unit, and a wrong guess is off by a factor of a million.
    if (parseDecimal(bandwidth) !== undefined) draft.assume("bandwidth", "ignored bandwidths without a unit");
    else bitsPerSecond = source.quantity(bandwidth, BANDWIDTH_UNITS, "the bandwidth");
  }
  const bw = first(attributes, "bw");
  if (bitsPerSecond === undefined && bw !== undefined) {
    const isBare = parseDecimal(bw) !== undefined;
    if (isBare) draft.assume("bandwidth", "read bw as Mbps");
    bitsPerSecond = (isBare ? source.megabits(bw) : source.quantity(bw, BANDWIDTH_UNITS, "the bandwidth")) || undefined;
  }

  const packets = first(attributes, "max_queue_size");
  const queue = packets === undefined ? undefined : source.packets(packets);
  const [lengthKm, weight] = [number("the length in km", "dist", "length_km"), number("the weight", "weight")];
  return { delayNs, bitsPerSecond, lengthKm, weight, queue, loss: lossOf(attributes, source, draft) };
}

function lossOf(attributes: Attributes, source: Source, draft: Draft): number | undefined {
  const [loss, rate] = [first(attributes, "loss"), first(attributes, "loss_rate")];
  if (loss === undefined) return rate === undefined ? undefined : source.loss(rate, "fraction");
  if (parseDecimal(loss)) draft.assume("loss", "read loss as a percentage");
  return source.loss(loss, "percent");
}
