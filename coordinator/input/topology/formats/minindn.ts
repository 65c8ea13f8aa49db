import { TIME_UNITS } from "../../../../shared/base/units.js";
import { show } from "../../../../shared/scenario/fields.js";
import type { Draft, LinkDetails } from "../model/draft.js";
import { type Source, wordsOf } from "../model/source.js";
import type { TopologyFormat } from "./format.js";

/** Mini-NDN's `.conf`: `NAME: ...` under `[nodes]` and `[switches]`, and `A:B delay=10ms bw=100` under `[links]`. */
export const minindn: TopologyFormat = {
  recognises: ({ lines }) => lines.some((line) => /^\[(nodes|switches|links)\]/i.test(line)),

  read(source, draft) {
    let section: string | undefined;
    for (const line of source.lines()) {
      if (line.startsWith(";")) continue;
      const words = wordsOf(line);
      const heading = /^\[(.*)\]$/.exec(words.join(" "))?.[1]?.trim().toLowerCase();
      if (heading !== undefined) {
        section = heading;
        if (!["nodes", "switches", "links"].includes(section))
          draft.remark("ignored the sections other than nodes, switches and links");
      } else if (section === undefined) source.fail(`expected the line "[nodes]", found ${show(line)}.`);
      else if (section === "links") readLink(words, source, draft);
      else if (section === "nodes" || section === "switches") {
        if (/^[^:]+:[^_]/.test(words[0]!) && words.some((word) => word.startsWith("delay="))) {
          source.fail('this looks like a link. Put the line "[links]" above the links.');
        }
        draft.declare(words[0]!.split(":")[0]!, section === "switches" ? { role: "switch" } : {});
        noteNodeOptions(words, draft);
      }
    }
  },
};

function noteNodeOptions(words: readonly string[], draft: Draft): void {
  for (const word of words.join(" ").replaceAll(" =", "=").split(/[ :]/)) {
    if (!word.includes("=")) continue;
    const key = word.slice(0, word.indexOf("="));
    if (key.toLowerCase() === "cache") draft.remark("ignored the nodes' cache sizes, which the scenario's cache sets");
    else draft.ignore("node option", key);
  }
}

function readLink(words: readonly string[], source: Source, draft: Draft): void {
  const [ends = "", ...options] = words
    .join(" ")
    .replace(/ ?([:=]) ?/g, "$1")
    .split(" ");
  const [from = "", to, more] = ends.split(":");
  if (to === undefined || more !== undefined) source.fail(`expected a link such as a:b, found ${show(ends)}.`);
  const link: LinkDetails = {};
  for (const option of options) {
    const [key = "", value] = option.split("=");
    if (value === undefined) source.fail(`expected an option such as delay=10ms, found ${show(option)}.`);
    switch (key.toLowerCase()) {
      case "delay":
        link.delayNs = source.quantity(value, TIME_UNITS, "the delay");
        break;
      case "bw":
        link.bitsPerSecond = source.megabits(value);
        break;
      case "max_queue_size":
        link.queue = source.packets(value);
        break;
      case "loss":
        link.loss = source.loss(value, "percent");
        break;
      default:
        draft.ignore("link option", key);
    }
  }
  draft.link(from, to, link);
}
