import { formatMoney } from "../../../shared/base/units.js";
import { formatMs, formatShare, withInterval } from "../../../shared/figures/quantities.js";
import type { Estimate } from "../sweep/estimate.js";
import type { Advice, Deal } from "./advice.js";

type Findings = Omit<Advice, "text" | "runnersUp" | "simulated" | "warnings">;

/** The recommendation for someone who reads nothing else. `confirmedOn` names the runs behind its figures. */
export function sentencesOf(advice: Findings, confirmedOn: string): string[] {
  const { isp, best, current, saving, deals, currency, meetsConstraints } = advice;
  const money = (amount: number): string => formatMoney(amount, currency);
  const { transit, caches, income, total } = best.monthly;
  const isAsItIs = Object.keys(best.set).length === 0;
  const verdict = !meetsConstraints
    ? `Nothing that was tried meets the constraints. The nearest for ${isp} is ${best.description}.`
    : `${isp} should ${isAsItIs ? "keep" : "have"} ${best.description}.`;
  const parts = `${money(transit)} for transit and ${money(caches)} for caches${income > 0 ? `, less ${money(income)} of income` : ""}`;
  const share = current.monthly.total > 0 ? `, or ${formatShare(Math.abs(saving.mean) / current.monthly.total)}` : "";
  const comparison = [
    `Today, with ${current.description}, it costs ${money(current.monthly.total)}, at ${formatMs(current.meanDelayMs)}.`,
    `The change ${saving.mean < 0 ? "costs" : "saves"} ${money(Math.abs(saving.mean))} a month${share}. On ${confirmedOn}, which the search did ` +
      `not see, the saving is ${between(saving, money)} at 95% confidence.${saving.low! < 0 && saving.high! > 0 ? " The saving may therefore be chance." : ""}`,
  ];
  return [
    verdict,
    `That costs ${money(total)} a month (${parts}), at a mean delay of ${formatMs(best.meanDelayMs)}.`,
    ...(isAsItIs ? ["Nothing that was tried does better."] : comparison),
    ...deals.map((deal) => aboutDeal(isp, deal, money)),
  ];
}

function between({ low, high }: Estimate, format: (amount: number) => string): string {
  return `between ${format(low!)} and ${format(high!)}`;
}

function aboutDeal(isp: string, deal: Deal, money: (amount: number) => string): string {
  const { peer, isRecommended, ownGain, peerGain, peerTransitSaved, peerNeeds } = deal;
  const effect = ({ mean, high }: Estimate, format: (amount: number) => string): string =>
    `${mean < 0 ? "loses" : "gains"} ${withInterval({ mean: Math.abs(mean), high: Math.abs(mean) + high! - mean }, format)}`;
  const theirs = peerGain ? effect(peerGain, money) : `${effect(peerTransitSaved, formatShare)} of its transit`;
  const isRefused = (peerGain ?? peerTransitSaved).mean < 0;
  const remarks = [
    ...(isRecommended && ownGain.low! < 0 ? [`These runs do not prove that ${isp} gains.`] : []),
    ...(isRefused ? [`${peer} has no reason to accept.`] : []),
    ...(peerNeeds && !isRefused ? [`${peer} would have to run ${peerNeeds}.`] : []),
  ];
  const lead = isRecommended ? `Share with ${peer}:` : `Sharing with ${peer} is not part of the advice:`;
  return [`${lead} ${isp} ${effect(ownGain, money)} a month, and ${peer} ${theirs}.`, ...remarks].join(" ");
}
