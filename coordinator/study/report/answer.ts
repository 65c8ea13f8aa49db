import { formatBytes, plural } from "../../../shared/base/units.js";
import { formatMs, formatShare } from "../../../shared/figures/quantities.js";
import type { Totals } from "../../../shared/results/results.js";
import type { Estimate } from "../sweep/estimate.js";

/** The traffic that options are judged by. */
export interface Traffic {
  key: "transitBytes" | "originBytes";
  noun: string;
}

/** Where all content comes from producers in the network, there is no transit to save. */
export function trafficOf(hasTransit: boolean): Traffic {
  return hasTransit ? { key: "transitBytes", noun: "transit" } : { key: "originBytes", noun: "origin traffic" };
}

export function optionSubject(key: string, value: string, who = "the network"): string {
  return `With ${key} = ${value}, ${who}`;
}

/** `This run saves 12.5% of transit against none, with 3 ms less delay.` */
export function savingAnswer(
  option: string,
  reference: string,
  traffic: Traffic,
  saved: number,
  changeMs: number,
): string {
  const share = formatShare(Math.abs(saved));
  const effect = saved > 0 ? `saves ${share} of` : saved < 0 ? `takes ${share} more` : "saves no";
  const delay = changeMs === 0 ? "the same" : `${formatMs(Math.abs(changeMs))} ${changeMs < 0 ? "less" : "more"}`;
  return `${option} ${effect} ${traffic.noun} against ${reference}, with ${delay} delay.`;
}

type CacheFigures = Pick<Totals, "requests" | "hitRatio" | "byteHitRatio" | "deliveredBytes" | "meanDelayMs">;

/** For results that have nothing to be compared with. */
export function cachesAnswer({ requests, hitRatio, byteHitRatio, deliveredBytes, meanDelayMs }: CacheFigures): string {
  if (requests === 0) return "No request was measured.";
  if (deliveredBytes === 0) return `No Data was delivered for ${plural(requests, "request")}.`;
  const delay = `at a mean delay of ${formatMs(meanDelayMs)}`;
  if (hitRatio === 0) return `The caches answered no request and saved nothing, ${delay}.`;
  const saved = formatBytes(byteHitRatio * deliveredBytes);
  return `The caches answered ${formatShare(hitRatio)} of the requests and saved the origin ${saved}, ${delay}.`;
}

/** `from 11.9% to 13.1%` */
export function range({ low, high }: Estimate, format: (value: number) => string): string {
  return `from ${format(low!)} to ${format(high!)}`;
}
