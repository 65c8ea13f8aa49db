import { ratio } from "../statistics.js";
import type { FinishedRun } from "./subject.js";

/** A full link has a little more than it can send at the end of any run. */
const OVERLOAD = 1.02;
const CONTROL_SHARE = 0.05;
/** With fewer requests, a scheme's first messages outweigh all else. */
const LEAST_REQUESTS = 100;

export function aboutOverload({ results: { links, measuredSeconds } }: FinishedRun): string | undefined {
  // The load of a full link is its bandwidth.
  const full = links.filter(({ utilisation }) => utilisation >= 1);
  const offered = full.map((link) => ({ ...link, share: ratio(8 * link.bytes, measuredSeconds * link.loadBps) }));
  const [worst] = offered.sort((a, b) => b.share - a.share);
  if (!worst || worst.share <= OVERLOAD) return undefined;
  return (
    `The link from ${worst.from} to ${worst.to} was given ${Math.round(100 * worst.share)}% of what it can send in the ` +
    "measured time, and sent the rest afterwards. Delays grow with the length of such a run. Raise its bandwidth."
  );
}

export function aboutControl({ results: { totals, isps }, world }: FinishedRun): string | undefined {
  const shareIn = (name: string): number => ratio(isps[name]!.controlBytes, isps[name]!.deliveredBytes);
  const sharing = world.isps.filter(({ plan }) => isps[plan.name]!.control.advertisement).map(({ plan }) => plan.name);
  const costly = sharing.filter((name) => shareIn(name) > CONTROL_SHARE && isps[name]!.requests >= LEAST_REQUESTS);
  if (costly.length === 0) return undefined;
  const isOverall = totals.controlBytes > CONTROL_SHARE * totals.deliveredBytes;
  const [where, { controlBytes, deliveredBytes }] = isOverall ? ["", totals] : [` in ${costly[0]}`, isps[costly[0]!]!];
  return (
    `Control traffic came to ${Math.round((100 * controlBytes) / deliveredBytes)}% of the bytes delivered${where}. ` +
    "To reduce it, lengthen the advertiseInterval of the scheme sharing, or use the scheme federated, which needs far less."
  );
}
