import { BANDWIDTH_UNITS, TIME_UNITS, type Units } from "../../../../shared/base/units.js";
import type { Draft, LinkDetails } from "../model/draft.js";
import { parseDecimal, type Source, wordsOf } from "../model/source.js";
import type { TopologyFormat } from "./format.js";

/** ns-3 also writes `Mb/s`, and counts bytes in `MBps` and `MB/s`. */
const NS3_RATE_UNITS: Units = Object.fromEntries(
  Object.entries(BANDWIDTH_UNITS).flatMap(([unit, bits]) => [
    [unit, bits],
    [unit.replace("bps", "b/s"), bits],
    [unit.replace("bps", "Bps"), 8 * bits],
    [unit.replace("bps", "B/s"), 8 * bits],
  ]),
);

/** A router with its place and position, or a link with its bandwidth. */
const ROUTER_OR_LINK = /^[ \t]*\S+[ \t]+\S+[ \t]+-?[\d.]+(?:[ \t]+-?\d|[a-z]*b[p/]s)/im;

/** ndnSIM's annotated topologies: any text, a `router` section, then a `link` section. */
export const ndnsim: TopologyFormat = {
  recognises({ text, lines: [first = "", ...rest] }) {
    if (sectionOf(wordsOf(first)) === "router") return rest.some((line) => /\s/.test(line) || line === "link");
    // Below other text, the word alone could be one name in a list.
    const start = text.search(/^[ \t]*router[ \t]*$/im);
    return start >= 0 && ROUTER_OR_LINK.test(text.slice(start));
  },

  read(source, draft) {
    // A file may start with its links, and below other text only "router" starts the map.
    let section = sectionOf(wordsOf(source.lines().next().value ?? ""));
    const inherit = inheritance(draft);
    for (const line of source.lines()) {
      const words = wordsOf(line);
      const [name = "", place] = words;
      if (section === undefined && sectionOf(words) !== "router") draft.remark('skipped the text above "router"');
      else if (sectionOf(words) !== undefined) section = sectionOf(words);
      else if (section === "link") draft.link(name, place ?? "", inherit(words, readLink(words, source, draft)));
      else if (words[2] !== undefined && /^[\d.]+[a-z]*b[p/]s$/i.test(words[2])) {
        source.fail('this looks like a link. Put the line "link" above the links.');
      } else {
        // The positions that follow are for drawing, so they give no distances.
        draft.declare(name, { city: place === "NA" ? undefined : place, role: /^(bb|gw|leaf)-/.exec(name)?.[1] });
      }
    }
    if (section === undefined) source.fail('expected the line "router" above the routers.');
  },
};

function sectionOf(words: readonly string[]): string | undefined {
  const word = words.length === 1 ? words[0]!.toLowerCase() : undefined;
  return word === "router" || word === "link" ? word : undefined;
}

/** `FROM TO BANDWIDTH METRIC DELAY QUEUE LOSS-MODEL` */
function readLink(words: readonly string[], source: Source, draft: Draft): LinkDetails {
  const [, , bandwidth, metric, delay, queue, lossModel] = words;
  const link: LinkDetails = {};
  if (bandwidth !== undefined) {
    const isBare = parseDecimal(bandwidth) !== undefined;
    if (isBare)
      draft.assume("bandwidth", "read bandwidths without a unit as bps, as ndnSIM does, whatever a comment says");
    link.bitsPerSecond = source.quantity(isBare ? `${bandwidth}bps` : bandwidth, NS3_RATE_UNITS, "the bandwidth");
  }
  if (metric !== undefined) link.weight = source.number(metric, "the metric");
  if (delay !== undefined) link.delayNs = source.quantity(delay, TIME_UNITS, "the delay");
  if (queue?.startsWith("ns3::")) draft.assume("queue", "ignored the ns-3 queue classes");
  else if (queue !== undefined) link.queue = source.packets(queue.replace(/p$/, ""));
  if (lossModel !== undefined) link.loss = packetLoss(lossModel, source, draft);
  return link;
}

/** Unless told otherwise, ns-3 counts errors for each byte, and the loss then depends on a packet's size. */
function packetLoss(model: string, source: Source, draft: Draft): number | undefined {
  const [type, ...settings] = model.split(",");
  const [rate = "", unit, more] = settings.sort();
  const isPerPacket = type === "ns3::RateErrorModel" && unit === "ErrorUnit=ERROR_UNIT_PACKET" && more === undefined;
  if (isPerPacket && rate.startsWith("ErrorRate=")) return source.loss(rate.slice("ErrorRate=".length), "fraction");
  draft.assume("loss", "ignored the loss models other than RateErrorModel with ERROR_UNIT_PACKET");
  return undefined;
}

/**
 * ndnSIM makes all links with one helper, so a link that omits its delay or queue has that of the link before.
 * It skips the way back of a link that it has made, so that line follows the way there, and passes nothing on.
 */
function inheritance(draft: Draft): (words: readonly string[], own: LinkDetails) => LinkDetails {
  const made = new Map<string, LinkDetails>();
  let last: LinkDetails = {};
  return ([from, to, , , delay, queue], link) => {
    const wayThere = made.get(`${to} ${from}`);
    const earlier = wayThere ?? last;
    if (delay === undefined && earlier.delayNs !== undefined) {
      link.delayNs = earlier.delayNs;
      draft.assume("delay", "gave each link with no delay the previous link's delay, as ndnSIM does");
    }
    if (queue === undefined && earlier.queue !== undefined) {
      link.queue = earlier.queue;
      draft.assume("queue", "gave each link with no queue the previous link's queue, as ndnSIM does");
    }
    if (!wayThere) {
      made.set(`${from} ${to}`, link);
      last = link;
    }
    return link;
  };
}
