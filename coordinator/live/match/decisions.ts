// What players decide, as the scenario's incidents. All state is the script's, so any list of decisions can be played again.

import { InputError } from "../../../shared/base/errors.js";
import type { Terms } from "../../../shared/live/match.js";
import type { Atlas } from "../../../shared/live/page.js";
import { termsInWords } from "../../../shared/live/words.js";
import { peersIn } from "../../world/partners.js";
import { FEDERATED, sizeValue } from "../script/equipment.js";
import type { Script, WrittenIncident } from "../script/script.js";

/** A cache that is bought, or a deal that is made, changed or, without terms, ended. The terms are as `isp` sees them. */
export type Decision = { isp: number; size: string } | { isp: number; peer: number; terms: Terms | undefined };

export const concernedBy = (decision: Decision): number[] =>
  "peer" in decision ? [decision.isp, decision.peer] : [decision.isp];

/** The same terms, as the other side sees them. */
export const turned = ({ lending, fee }: Terms): Terms => ({ lending, fee: 0 - fee });

export const areSame = (a: Terms | undefined, b: Terms | undefined): boolean =>
  a?.lending === b?.lending && a?.fee === b?.fee;

export const isNoCache = (size: string): boolean => Number.parseFloat(size) === 0;

/** An ISP without a cache has no scheme. */
export const canShare = ({ plans }: Script, isp: number): boolean => plans[isp]!.scheme?.type === FEDERATED;

export function dealBetween(script: Script, isp: number, peer: number): Terms | undefined {
  const bothList = (key: "partners" | "openTo"): boolean =>
    listsOf(script, isp)[key].includes(peer) && listsOf(script, peer)[key].includes(isp);
  if (!bothList("partners")) return undefined;
  return { lending: bothList("openTo") ? "open" : "even", fee: feeBetween(script, isp, peer) };
}

export function checkCanShare(script: Script, isps: readonly number[]): void {
  const bare = isps.find((isp) => !canShare(script, isp));
  if (bare !== undefined) throw new InputError(`${script.plans[bare]!.name} has no cache to share.`);
}

/** Refuses with an `InputError`. What is so already is left alone, as it would restart a scheme. */
export function carryOut(decision: Decision, script: Script, atNs: number): void {
  const { isp } = decision;
  const nameOf = (each: number): string => script.plans[each]!.name;
  if ("size" in decision) {
    const incident = purchase(decision, script);
    script.trial(atNs, incident);
    if (isNoCache(decision.size))
      for (const peer of script.partnersOf(isp)) carryOut({ isp, peer, terms: undefined }, script, atNs);
    script.add(atNs, incident);
    return;
  }
  const { peer, terms } = decision;
  if (terms) checkCanShare(script, [isp, peer]);
  for (const [side, other] of [
    [isp, peer],
    [peer, isp],
  ] as const) {
    const { partners, openTo } = listsOf(script, side);
    const set = (list: number[], isIn: boolean): number[] => [
      ...list.filter((each) => each !== other),
      ...(isIn ? [other] : []),
    ];
    const lists = { partners: set(partners, terms !== undefined), openTo: set(openTo, terms?.lending === "open") };
    if (lists.partners.length !== partners.length || lists.openTo.length !== openTo.length)
      script.add(atNs, { isp: nameOf(side), scheme: script.schemeWith(side, FEDERATED, lists) });
  }
  const fee = terms?.fee ?? 0;
  if (fee === feeBetween(script, isp, peer)) return;
  const [payer, payee] = (fee < 0 ? [peer, isp] : [isp, peer]).map(nameOf);
  script.add(atNs, { payer, payee, fee: Math.abs(fee) });
}

export function ifPossible(step: () => void): void {
  try {
    step();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

export function purchase({ isp, size }: Extract<Decision, { size: string }>, script: Script): WrittenIncident {
  const bought = { isp: script.plans[isp]!.name, cache: { total: sizeValue(size) } };
  if (isNoCache(size)) return { ...bought, scheme: "none" };
  if (canShare(script, isp)) return bought;
  return { ...bought, scheme: script.schemeWith(isp, FEDERATED, { partners: [], openTo: [] }) };
}

export function decisionInWords(decision: Decision, atlas: Atlas): string {
  const { name } = atlas.isps[decision.isp]!;
  if ("size" in decision)
    return isNoCache(decision.size) ? `${name} gives up its cache.` : `${name} changes its cache to ${decision.size}.`;
  const { isp, peer, terms } = decision;
  const other = atlas.isps[peer]!.name;
  if (!terms) return `${name} ends its deal with ${other}.`;
  return `${name} and ${other} agree on ${termsInWords(terms, isp, peer, atlas)}.`;
}

function listsOf(script: Script, isp: number): Record<"partners" | "openTo", number[]> {
  const plan = script.plans[isp]!;
  return { partners: script.partnersOf(isp), openTo: peersIn(plan.scheme?.parameters.openTo, plan) };
}

function feeBetween({ loaded }: Script, isp: number, peer: number): number {
  const last = loaded.world.match!.fees.findLast(({ payer, payee }) =>
    [payer, payee].every((each) => each === isp || each === peer),
  );
  if (!last) return 0;
  return last.payer === isp ? last.monthly : 0 - last.monthly;
}
