import { formatTime } from "../../shared/base/units.js";
import type { Atlas, Journey } from "../../shared/live/page.js";
import type { Sighting } from "../../shared/live/view.js";
import { routerName } from "../../shared/live/words.js";
import type { WiredLink } from "./atlas.js";

const isInterest = ({ what }: Sighting): boolean => what === "hit" || what === "miss";

/** Tells in plain words what became of one request. */
export function journeyOf(sightings: readonly Sighting[], atlas: Atlas, links: readonly WiredLink[]): Journey {
  const inOrder = sightings.toSorted((a, b) => a.atNs - b.atNs);
  const [first, last] = [inOrder[0]!, inOrder.at(-1)!];
  let source = "";
  const steps = inOrder.map((sighting, place): Journey["steps"][number] => {
    const link = links.findIndex(({ port }) => port >> 1 === sighting.port >> 1);
    const { from, to, kind } = links[link] ?? {};
    const farIsp = atlas.isps[(from?.isp === sighting.isp ? to : from)?.isp ?? -1];
    const isTurn = place > 0 && isInterest(inOrder[place - 1]!);
    let text = "The Data passes through.";
    if (sighting.what === "hit") {
      text = "Found in the cache.";
      source = `from the cache of ${routerName(atlas, sighting)}`;
      if (sighting.isp !== first.isp) source += ", in another ISP";
    } else if (sighting.what === "miss") text = place === 0 ? "A user asks. Not in this cache." : "Not in this cache.";
    else if (sighting.what === "nack") text = "The request comes back refused.";
    else if (sighting.what === "waited") {
      text = "The Data arrives for an earlier request, which this one waited for.";
      source = "with Data that was already on its way";
    } else if (kind === "transit") {
      text = "The Data arrives from the Internet, over paid transit.";
      source = "from the Internet, over paid transit";
    } else if (isTurn && farIsp?.isPrivate) {
      text = `The Data arrives from ${farIsp.name}, whose inside is private.`;
      source = `through ${farIsp.name}`;
    } else if (sighting === last) text = "The user gets the Data.";
    const { isp, router, atNs } = sighting;
    return {
      at: { isp, router },
      afterNs: atNs - first.atNs,
      link: link < 0 ? undefined : link,
      isAnswer: !isInterest(sighting),
      text,
    };
  });

  const isHome = last.isp === first.isp && last.router === first.router;
  let summary = `Answered ${source || "by a producer or another user"}, in ${formatTime(last.atNs - first.atNs)}.`;
  if (inOrder.length === 1 && last.what === "miss")
    summary = "It went no further: a producer or another user here answered it, or it failed.";
  else if (!isHome || last.what === "nack" || last.what === "miss") summary = "No Data came back.";
  return { name: first.name, steps, summary };
}
