import { show } from "../../../../shared/scenario/fields.js";
import type { TopologyFormat } from "./format.js";

/** A spreadsheet may have put its own separator between the numbers, and quotes around them. */
const ROW = /^(\d{1,10})[\s|,;]+(\d{1,10})[\s|,;]+(-?\d)(?:$|[\s|,;#])/;

/** CAIDA's AS relationships: `PROVIDER|CUSTOMER|-1`, `PEER|PEER|0` and `SIBLING|SIBLING|2`. */
export const caida: TopologyFormat = {
  // Without the bars, three numbers could as well be a trace.
  recognises: ({ lines: [line = ""] }) => line.includes("|") && ROW.test(line),

  read(source, draft) {
    draft.nodesAreIsps = true;
    for (const line of source.lines()) {
      if (!/[^\s|,;]/.test(line)) continue;
      const row =
        ROW.exec(line.replaceAll('"', "")) ??
        source.fail(`expected AS|AS|relation, such as 3356|7|-1, found ${show(line)}.`);
      const [first, second] = [`AS${Number(row[1])}`, `AS${Number(row[2])}`];
      if (row[3] === "-1") draft.link(second, first, { relation: "customer" });
      else if (row[3] === "0") draft.link(first, second, { relation: "peers" });
      else if (row[3] === "2") draft.link(first, second, { relation: "siblings" });
      else source.fail(`unknown relation ${row[3]}. Use -1 (provider, then customer), 0 (peers) or 2 (siblings).`);
    }
    for (const router of draft.routers) router.asNumber = Number(router.id.slice("AS".length));
  },
};
