import { NS_PER_MS } from "../../../../shared/base/units.js";
import { show } from "../../../../shared/scenario/fields.js";
import type { Draft } from "../model/draft.js";
import { type Source, wordsOf } from "../model/source.js";
import type { TopologyFormat } from "./format.js";
import { readSections } from "./sections.js";

const HEADING = /^(Nodes|Edges):\s*\(\s*(\d+)\s*\)/i;

/** The output of the BRITE generator: a `Nodes:` table and an `Edges:` table. */
export const brite: TopologyFormat = {
  recognises: ({ lines: [line = ""] }) => /^Topology:\s*\(/i.test(line),

  read(source, draft) {
    const last = readSections(source, HEADING, ({ name }, line) =>
      (name === "nodes" ? readNode : readEdge)(wordsOf(line), source, draft),
    );
    if (last !== "edges") source.fail('expected a "Nodes: ( N )" table and then an "Edges: ( N )" table.');
  },
};

/** `ID X Y IN-DEGREE OUT-DEGREE AS TYPE` */
function readNode(words: readonly string[], source: Source, draft: Draft): void {
  const [id = "", , , , , as = "", type] = words;
  if (type === undefined || !/^(-1|\d{1,10})$/.test(as)) {
    source.fail(`expected a node's id, x, y, two degrees, AS and type, found ${show(words.join(" "))}.`);
  }
  if (type.startsWith("AS_")) draft.nodesAreIsps = true;
  // A router-level file puts every router in AS -1.
  draft.declare(id, { asNumber: Math.max(0, Number(as)), role: type.replace(/^(RT|AS)_/, "").toLowerCase() });
}

/** `ID FROM TO LENGTH DELAY BANDWIDTH AS AS TYPE` */
function readEdge(words: readonly string[], source: Source, draft: Draft): void {
  const [, from = "", to = "", length, delay, bandwidth] = words;
  const lengthKm = source.number(length, "the length");
  const delayMs = source.number(delay, "the delay in ms");
  const bitsPerSecond = source.megabits(bandwidth);
  if (bitsPerSecond > 0 && bitsPerSecond < 1e6)
    draft.remark("read the bandwidths as Mbps, which puts some links below 1 Mbps");
  // BRITE writes -1 for what it did not assign.
  draft.link(from, to, {
    lengthKm,
    delayNs: delayMs === -1 ? undefined : Math.round(delayMs * NS_PER_MS),
    bitsPerSecond: bitsPerSecond > 0 ? bitsPerSecond : undefined,
  });
}
