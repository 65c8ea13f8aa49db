// The words that the live server and its page have in common: names, money, terms, and the feed.
import { formatCount, formatMoney } from "../base/units.js";
import type { Terms } from "./match.js";
import type { Atlas, AtlasLink, FeedLine } from "./page.js";
import type { RouterAddress } from "./view.js";

export function routerName({ isps }: Atlas, { isp, router }: RouterAddress): string {
  return `${isps[isp]!.name}/${isps[isp]!.routers[router]!.name}`;
}

export function linkName(atlas: Atlas, { from, to }: AtlasLink): string {
  return `${routerName(atlas, from)} – ${to ? routerName(atlas, to) : "Internet"}`;
}

/** Digits with their unit: dollars, unless the scenario names a currency. */
export function inCurrency(digits: string, { currency }: Pick<Atlas, "currency">): string {
  return currency === undefined || currency === "USD" ? `$${digits}` : `${digits} ${currency}`;
}

/** `$1,250` or `−$40`. In a match whose fees go in small steps it has cents too. */
export function amountOf(amount: number, atlas: Pick<Atlas, "currency" | "match">): string {
  const size = Math.abs(amount);
  const digits = atlas.match!.feeStep >= 1 ? formatCount(size) : formatMoney(size);
  return `${amount < 0 && /[1-9]/.test(digits) ? "−" : ""}${inCurrency(digits, atlas)}`;
}

/** As `isp` sees them with `peer`. */
export function termsInWords({ lending, fee }: Terms, isp: number, peer: number, atlas: Atlas): string {
  const payer = atlas.isps[fee > 0 ? isp : peer]!.name;
  const payment = fee === 0 ? "" : `, for which ${payer} pays ${amountOf(Math.abs(fee), atlas)} a month`;
  return `${lending === "even" ? "an even swap" : "open lending"}${payment}`;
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
