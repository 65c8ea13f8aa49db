import type { Atlas, Journey } from "../../shared/live/page.js";
import type { FollowedRow } from "../../shared/live/view.js";
import { ACTIONS, PACKET_KINDS, rowOf } from "../../shared/results/rows.js";
import type { Legend } from "../results/records/legend.js";
import { storyOf } from "../results/records/story.js";
import type { WiredLink } from "./atlas.js";
import { addressOf } from "./own-part.js";

/** The page is for people who have not heard of origins. */
const WORDS = { origin: "the Internet", originFetch: "from the Internet, over paid transit" };

/** The story of a followed request, as `explain` would tell it, with its places on the map. */
export function journeyOf(
  rows: readonly FollowedRow[],
  legend: Legend,
  atlas: Atlas,
  links: readonly WiredLink[],
): Journey {
  const request = rowOf("requests", rows.find(({ kind }) => kind === "requests")!.values);
  const packets = rows.flatMap(({ kind, values }) => (kind === "packets" ? rowOf(kind, values) : []));
  packets.sort((a, b) => a.timeNs - b.timeNs || a.router - b.router);
  const { steps, ending } = storyOf(request, packets, legend, WORDS);
  return {
    name: request.name,
    steps: steps.map(({ cause, afterNs, text }) => {
      const link =
        ACTIONS[cause.action] === "arrive" ? links.findIndex(({ port }) => port >> 1 === cause.port >> 1) : -1;
      const isAnswer = PACKET_KINDS[cause.packet] !== "interest";
      return { at: addressOf(cause.router, atlas), afterNs, link: link < 0 ? undefined : link, isAnswer, text };
    }),
    summary: ending,
  };
}
