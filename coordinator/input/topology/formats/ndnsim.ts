import { BANDWIDTH_UNITS, TIME_UNITS, type Units } from "../../../../shared/base/units.js";
import { show } from "../../../../shared/scenario/fields.js";
import type { Draft, LinkDetails } from "../model/draft.js";
import { type Source, wordsOf } from "../model/source.js";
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

/** ndnSIM's annotated topologies: a `router` section, then a `link` section. */
export const ndnsim: TopologyFormat = {
  recognises: ({ lines: [first = "", ...rest] }) =>
    sectionOf(wordsOf(first)) === "router" && rest.some((line) => /\s/.test(line) || line === "link"),

  read(source, draft) {
    let section: string | undefined;
    for (const line of source.lines()) {
      const words = wordsOf(line);
      const [name = "", place] = words;
      if (sectionOf(words) !== undefined) section = sectionOf(words);
      else if (section === "link") readLink(words, source, draft);
      else if (section !== "router") source.fail(`expected the line "router", found ${show(line)}.`);
      else if (words[2] !== undefined && /^[\d.]+[a-z]*b[p/]s$/i.test(words[2])) {
        source.fail('this looks like a link. Put the line "link" above the links.');
      } else {
        // The positions that follow are for drawing, so they give no distances.
        draft.declare(name, { city: place === "NA" ? undefined : place, role: /^(bb|gw|leaf)-/.exec(name)?.[1] });
      }
    }
  },
};

function sectionOf(words: readonly string[]): string | undefined {
  const word = words.length === 1 ? words[0]!.toLowerCase() : undefined;
  return word === "router" || word === "link" ? word : undefined;
}

function readLink(words: readonly string[], source: Source, draft: Draft): void {
  const [from = "", to = "", bandwidth, metric, delay, queue, loss] = words;
  const link: LinkDetails = {};
  if (bandwidth !== undefined) link.bitsPerSecond = source.quantity(bandwidth, NS3_RATE_UNITS, "the bandwidth");
  if (metric !== undefined) link.weight = source.number(metric, "the metric");
  if (delay !== undefined) link.delayNs = source.quantity(delay, TIME_UNITS, "the delay");
  if (queue?.startsWith("ns3::")) draft.remark("ignored the ns-3 queue classes");
  else if (queue !== undefined) link.queue = source.packets(queue.replace(/p$/, ""));
  if (loss !== undefined) draft.remark("ignored the loss models");
  draft.link(from, to, link);
}
