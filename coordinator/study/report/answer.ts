import { formatBytes, plural } from "../../../shared/base/units.js";
import { formatMs, formatShare } from "../../../shared/figures/quantities.js";
import type { Totals } from "../../../shared/results/results.js";
import type { Estimate } from "../sweep/estimate.js";

/** The traffic that options are judged by. */
export interface Traffic {
  key: "transitBytes" | "originBytes";
  noun: string;
}

type Figures = Partial<Record<Traffic["key"] | "originSentBytes", number | undefined>>;

/** The origin also sends Data that is lost, or that nobody waits for any more. Only the totals of all ISPs have that. */
export function bytesOf({ key }: Traffic, figures: Figures): number {
  return (key === "originBytes" ? figures.originSentBytes : undefined) ?? figures[key] ?? 0;
}

/** The figure of a sweep that `bytesOf` takes. */
export function metricOf({ key }: Traffic, figures: object): string {
  return key === "originBytes" && "originSentBytes" in figures ? "originSentBytes" : key;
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

/** For results that have nothing to be compared with. `figure` gives one of the totals, or its mean. */
export function cachesAnswer(figure: (key: keyof Totals) => unknown): string {
  const of = (key: keyof Totals, otherwise = 0): number => Number(figure(key) ?? otherwise);
  const [requests, hitRatio, retryHits, deliveredBytes] = [
    of("requests"),
    of("hitRatio"),
    of("retryHits"),
    of("deliveredBytes"),
  ];
  if (requests === 0) return "No request was measured.";
  if (deliveredBytes === 0) return `No Data was delivered for ${plural(requests, "request")}.`;
  const delay = `at a mean delay of ${formatMs(of("meanDelayMs"))}`;
  if (hitRatio === 0) return `The caches answered no request and saved nothing, ${delay}.`;
  const sentInVain = of("originSentBytes", of("originBytes")) - of("originBytes");
  const savedBytes = of("byteHitRatio") * deliveredBytes - Math.max(0, sentInVain);
  const saved = savedBytes >= 0.5 ? formatBytes(savedBytes) : "nothing";
  const [all, others] = [formatShare(hitRatio), formatShare(Math.max(0, hitRatio - retryHits / requests))];
  const lifted = all === others ? "" : ` (${others} without retransmissions that found their own Data)`;
  return `The caches answered ${all} of the requests${lifted} and saved the origin ${saved}, ${delay}.`;
}

/** `from 11.9% to 13.1%` */
export function range({ low, high }: Estimate, format: (value: number) => string): string {
  return `from ${format(low!)} to ${format(high!)}`;
}
