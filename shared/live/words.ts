// The words that the live server and its page have in common: names, and the feed.
import type { Atlas, AtlasLink, FeedLine } from "./page.js";
import type { RouterAddress } from "./view.js";

export function routerName({ isps }: Atlas, { isp, router }: RouterAddress): string {
  return `${isps[isp]!.name}/${isps[isp]!.routers[router]!.name}`;
}

export function linkName(atlas: Atlas, { from, to }: AtlasLink): string {
  return `${routerName(atlas, from)} – ${to ? routerName(atlas, to) : "Internet"}`;
}

const MOST_ACTION_LINES = 30;
const MOST_OTHER_LINES = 50;

/** The feed after more lines have come. Routers have much more to say than people, and do not push their lines out. */
export function withLines(feed: readonly FeedLine[], lines: readonly FeedLine[]): FeedLine[] {
  const all = [...new Map([...feed, ...lines].map((line) => [line.serial, line])).values()];
  const actions = all.filter(({ isAction }) => isAction).slice(-MOST_ACTION_LINES);
  const others = all.filter(({ isAction }) => !isAction).slice(-MOST_OTHER_LINES);
  return [...actions, ...others].sort((a, b) => a.serial - b.serial);
}
