import { plural } from "../../../../shared/base/units.js";
import { show } from "../../../../shared/scenario/fields.js";
import { wordsOf } from "../model/source.js";
import type { TopologyFormat } from "./format.js";

const EXTERNAL_ROUTER = /^-\d+\s+=/;
const UNKNOWN_PLACES = ["", "?", "T"];

/** Rocketfuel's router-level maps: `UID @PLACE [+] [bb] (DEGREE) [&EXTERNAL] -> <UID>... {-UID}... =NAME rN`. */
export const rocketfuelCch: TopologyFormat = {
  recognises: ({ lines: [line = ""] }) => EXTERNAL_ROUTER.test(line) || (/^\d+\s+@/.test(line) && line.includes("->")),

  read(source, draft) {
    draft.listsBothDirections = true;
    let external = 0;
    for (const line of source.lines()) {
      if (EXTERNAL_ROUTER.test(line)) {
        external++;
        continue;
      }
      const words = wordsOf(line);
      const [id = "", location = ""] = words;
      const arrow = words.indexOf("->");
      const name = words.findIndex((word) => word.startsWith("="));
      if (!/^\d+$/.test(id) || !location.startsWith("@") || arrow < 0 || name < arrow) {
        source.fail(`expected a router such as "7 @Paris bb (1) -> <8> =name r0", found ${show(line)}.`);
      }
      const place = location.slice(1).replaceAll("+", " ");
      draft.declare(id, {
        city: UNKNOWN_PLACES.includes(place) ? undefined : place,
        role: words.slice(2, arrow).includes("bb") ? "bb" : "gw",
      });
      for (const word of words.slice(arrow + 1, name)) {
        if (/^<\d+>$/.test(word)) draft.link(id, word.slice(1, -1));
        else if (!/^\{-?\d+\}$/.test(word)) source.fail(`expected a neighbour such as <8>, found ${show(word)}.`);
      }
    }
    if (external > 0) draft.remark(`left out ${plural(external, "router")} of other ISPs`);
  },
};
