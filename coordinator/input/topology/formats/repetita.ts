import { NS_PER_MS } from "../../../../shared/base/units.js";
import { show } from "../../../../shared/scenario/fields.js";
import type { Draft } from "../model/draft.js";
import { type Source, wordsOf } from "../model/source.js";
import type { TopologyFormat } from "./format.js";
import { readSections } from "./sections.js";

const HEADING = /^(NODES|EDGES)\s+(\d+)$/i;
const COLUMN_HEADINGS = /^label\s+(?:x|src)\s/i;
const NS_PER_US = 1000;
/** What every link has in those of the Topology Zoo's maps that have no places. */
const PLACELESS_DELAY_NS = 10 * NS_PER_US;

/** REPETITA's `.graph`: `LABEL X Y` under `NODES n`, and `LABEL FROM TO WEIGHT BANDWIDTH DELAY` under `EDGES m`. */
export const repetita: TopologyFormat = {
  recognises: ({ lines: [first = "", second = ""] }) => HEADING.test(first) && COLUMN_HEADINGS.test(second),

  read(source, draft) {
    draft.listsBothDirections = true;
    let hasPlaces = false;
    const node = (words: readonly string[]): void => {
      const [label, x, y] = words;
      if (source.number(x, "the node's x") !== 0 || source.number(y, "the node's y") !== 0) hasPlaces = true;
      draft.declare(String(draft.routers.length), { label });
    };
    const edge = (words: readonly string[]): void => readEdge(words, source, draft);
    const last = readSections(source, HEADING, (section, line) => {
      if (!COLUMN_HEADINGS.test(line)) (section.name === "nodes" ? node : edge)(wordsOf(line));
      else section.found--;
    });
    if (last !== "edges") source.fail('expected a "NODES n" table and then an "EDGES m" table.');

    draft.assume("bandwidth", "read the bandwidths as kbps");
    // The maps made from the Topology Zoo count microseconds. Those from Rocketfuel have no places, and keep its ms.
    if (hasPlaces || draft.links.some(({ delayNs = 0 }) => delayNs >= NS_PER_MS)) {
      draft.assume("delay", "read the delays as µs");
    } else if (draft.links.every(({ delayNs }) => delayNs === PLACELESS_DELAY_NS)) {
      draft.assume("delay", "read the delays as µs, as all are 10, which REPETITA gives to a map without places");
    } else {
      for (const link of draft.links) link.delayNs! *= NS_PER_MS / NS_PER_US;
      draft.assume("delay", "read the delays as ms, as every node's position is 0 0 and every delay is under 1,000");
    }
  },
};

function readEdge(words: readonly string[], source: Source, draft: Draft): void {
  const [, from = "", to = "", weight, bandwidth, delay] = words;
  const unknown = [from, to].find((end) => !draft.has(end));
  if (unknown !== undefined) source.fail(`expected a node's index in the list, from 0, found ${show(unknown)}.`);
  draft.link(from, to, {
    weight: source.number(weight, "the weight"),
    bitsPerSecond: Math.round(source.number(bandwidth, "the bandwidth in kbps") * 1000),
    delayNs: Math.round(source.number(delay, "the delay") * NS_PER_US),
  });
}
