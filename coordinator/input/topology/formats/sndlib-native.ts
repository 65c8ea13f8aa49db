import { show } from "../../../../shared/scenario/fields.js";
import type { Draft } from "../model/draft.js";
import { type Source, wordsOf } from "../model/source.js";
import type { TopologyFormat } from "./format.js";
import { installedCapacity } from "./sndlib.js";

/** SNDlib's native text: `NODES ( ... )` and `LINKS ( ... )`, an entry a line. Other sections are passed over. */
export const sndlibNative: TopologyFormat = {
  recognises: ({ lines: [line = ""] }) => /^(\?SNDlib native format|NODES\s*\($)/i.test(line),

  read(source, draft) {
    let section: string | undefined;
    let inPixels = false;
    for (const line of source.lines()) {
      const words = wordsOf(line.replace(/[()]/g, " $& ").trim());
      if (words.length === 2 && words[1] === "(" && section === undefined) section = words[0]!.toUpperCase();
      else if (words[0] === ")") section = undefined;
      else if (section === "NODES") inPixels = !readNode(words, source, draft) || inPixels;
      else if (section === "LINKS") readLink(words, source, draft);
    }
    if (section === "NODES" || section === "LINKS") source.fail(`${section} has no ")". Is the file cut short?`);
    if (!inPixels) return;
    // This format does not say whether coordinates are degrees. One that cannot be shows that none is.
    draft.remark("ignored the coordinates, which are not degrees");
    for (const router of draft.routers) router.latitude = router.longitude = undefined;
  },
};

/** `ID [( LONGITUDE LATITUDE )]`. False if the coordinates cannot be degrees. */
function readNode(words: readonly string[], source: Source, draft: Draft): boolean {
  const [id = "", open, x, y, close] = words;
  if (open === undefined) {
    draft.declare(id, { city: id });
    return true;
  }
  if (open !== "(" || close !== ")") {
    source.fail(`expected a node such as "Oslo ( 10.7 59.9 )", found ${show(words.join(" "))}.`);
  }
  const [longitude, latitude] = [source.number(x, "the longitude"), source.number(y, "the latitude")];
  const inDegrees = Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
  draft.declare(id, inDegrees ? { city: id, latitude, longitude } : { city: id });
  return inDegrees;
}

/** `ID ( SOURCE TARGET ) INSTALLED-CAPACITY ...` */
function readLink(words: readonly string[], source: Source, draft: Draft): void {
  const [, open, from = "", to = "", close, capacity = "0"] = words;
  if (open !== "(" || close !== ")") {
    source.fail(`expected a link such as "L1 ( Oslo Bergen ) 0 ...", found ${show(words.join(" "))}.`);
  }
  draft.link(from, to, installedCapacity(capacity, source, draft));
}
