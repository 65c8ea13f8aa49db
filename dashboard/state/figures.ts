// How the page writes and derives its figures.

import { formatMoney, NS_PER_SECOND } from "../../shared/base/units.js";
import { formatBps } from "../../shared/figures/quantities.js";
import type { Atlas, Board, IspFigures } from "../../shared/live/page.js";
import { amountOf, inCurrency } from "../../shared/live/words.js";
import { FIRST_UNCACHEABLE_OBJECT } from "../../shared/plan/trace-block.js";

const ISP_COLOURS = 8;

export const ispColour = (isp: number): string => `var(--isp-${isp % ISP_COLOURS})`;

export const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** To three digits, in dollars unless the scenario names a currency. */
export function money(amount: number, atlas: Atlas): string {
  const isTiny = amount > 0 && amount < 0.005;
  const digits = amount === 0 ? "0" : formatMoney(Math.max(1, Math.round(Number((100 * amount).toPrecision(3)))) / 100);
  return `${isTiny ? "under " : ""}${inCurrency(digits, atlas)}`;
}

/** `+$120` or `−$40` */
export function gainOf(amount: number, atlas: Atlas): string {
  const text = amountOf(amount, atlas);
  return amount > 0 && /[1-9]/.test(text) ? `+${text}` : text;
}

export const rate = (bitsPerSecond: number): string => formatBps(Math.ceil(bitsPerSecond));

/** `1:05`, or with digits `1:05.200` */
export function clock(ns: number, digits = 0): string {
  const seconds = Math.floor((ns / NS_PER_SECOND) * 10 ** digits) / 10 ** digits;
  const rest = (seconds % 60).toFixed(digits).padStart(digits > 0 ? digits + 3 : 2, "0");
  const minutes = Math.floor(seconds / 60);
  if (minutes < 60) return `${minutes}:${rest}`;
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}:${rest}`;
}

/** A match's clock starts after the warm-up. */
export const timeOf = (atNs: number, { match, warmupNs }: Atlas): string =>
  clock(match ? Math.max(0, atNs - warmupNs) : atNs);

/** Objects outside the catalogue have long numbers that mean nothing, and go by the last digits of those. */
export function objectName(name: number): string {
  return name < FIRST_UNCACHEABLE_OBJECT ? `/object/${name}` : `/extra/${name.toString(36).slice(-5)}`;
}

export const hasPrices = ({ isps }: Atlas): boolean => isps.some(({ isBilled }) => isBilled);

/** What some ISPs pay for transit: in money if it has a price, and otherwise in traffic. */
export function costOf(isps: readonly IspFigures[], isBilled: boolean, atlas: Atlas): string {
  const sum = (key: keyof IspFigures): number => isps.reduce((total, figures) => total + figures[key], 0);
  return isBilled ? money(sum("bill"), atlas) : rate(sum("transitBps"));
}

export const isWilling = ({ isps }: Board, isp: number, peer: number): boolean =>
  isps[isp]?.partners.includes(peer) ?? false;

export const areSharing = (board: Board, a: number, b: number): boolean =>
  isWilling(board, a, b) && isWilling(board, b, a) && board.isps[a]!.scheme === board.isps[b]!.scheme;
