import { show } from "../../../../shared/scenario/fields.js";
import { wordsOf } from "../model/source.js";
import type { TopologyFormat } from "./format.js";
import { checkComplete, type Section } from "./sections.js";

const COUNTS = /^(\d+)\s+(\d+)$/;
const ROW = /^(\d+)\s+(\d+)\s+(\d+(?:\.\d+)?)$/;

/** The output of the Inet generator: `NODES LINKS`, then `ID X Y` for each node and `FROM TO WEIGHT` for each link. */
export const inet: TopologyFormat = {
  recognises({ lines: [first = "", ...rest] }) {
    const nodes = Number(COUNTS.exec(first)?.[1] ?? 0);
    return nodes > 1 && rest.length > 1 && rest.slice(0, nodes).every((line, i) => ROW.exec(line)?.[1] === String(i));
  },

  read(source, draft) {
    const lines = source.lines();
    const first: string = lines.next().value ?? "";
    const counts = COUNTS.exec(first) ?? source.fail(`expected the counts of nodes and links, found ${show(first)}.`);
    const nodes: Section = { name: "nodes", announced: Number(counts[1]), found: 0 };
    const links: Section = { name: "links", announced: Number(counts[2]), found: 0 };
    for (const line of lines) {
      const [, id = "", to = "", weight] =
        ROW.exec(wordsOf(line).join(" ")) ?? source.fail(`expected three numbers, found ${show(line)}.`);
      const section = nodes.found < nodes.announced ? nodes : links;
      section.found++;
      if (section === nodes) draft.declare(id);
      else draft.link(id, to, { weight: source.number(weight, "the weight") });
    }
    checkComplete(nodes, source);
    checkComplete(links, source);
    draft.remark("ignored the positions, which have no unit");
  },
};
