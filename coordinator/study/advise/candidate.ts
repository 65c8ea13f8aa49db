import { formatPath } from "../../../shared/base/errors.js";
import { formatBytes } from "../../../shared/base/units.js";
import type { Mapping, Peer, Subject, WrittenScheme } from "./subject.js";
import { PROPOSED_SCHEME } from "./subject.js";

export interface Where {
  /** By index, in ascending order. */
  routers: number[];
  spread: "uniform" | "degree" | "betweenness";
}

export interface Policy {
  placement: string;
  replacement: string;
  /** Absent keeps the scenario's. */
  scheme?: string;
}

/** One way to equip the ISP. What it leaves out stays as the scenario has it. */
export interface Candidate {
  totalBytes?: number | undefined;
  where?: Where | undefined;
  policy?: Policy | undefined;
  partners?: string[] | undefined;
  /** A peer that is made ready to share, but with which there is no agreement. */
  idlePeer?: string | undefined;
}

export function routersOf({ isp }: Subject, { where }: Candidate): number[] {
  const caching = [...isp.plan.caches.sizes.keys()].filter((router) => isp.plan.caches.sizes[router]! > 0);
  return where?.routers ?? (caching.length > 0 ? caching : [...isp.plan.routerNames.keys()]);
}

/** Whether each router keeps the size that the scenario gives it. Any other candidate drops `cache.overrides`. */
export function keepsLayout({ totalBytes, where }: Candidate): boolean {
  return totalBytes === undefined && !where;
}

export function partnersOf(subject: Subject, candidate: Candidate): string[] {
  if (candidate.totalBytes === 0) return [];
  return candidate.partners ?? (candidate.policy?.scheme === undefined ? subject.partners : []);
}

export function schemeOf(subject: Subject, candidate: Candidate): WrittenScheme {
  const { policy, partners, idlePeer } = candidate;
  const chosen = policy?.scheme === undefined ? subject.scheme : { type: policy.scheme };
  if (partners === undefined && policy?.scheme === undefined && idlePeer === undefined) return chosen;
  const listed = partnersOf(subject, candidate);
  const list = { partners: listed.length > 0 ? listed : "none" };
  if (sharingSchemeOf(subject, candidate) === chosen.type) return { ...chosen, ...list };
  return listed.length > 0 || idlePeer ? { type: PROPOSED_SCHEME, ...list } : chosen;
}

/** The scheme under which the candidate shares, or would if it had partners. */
export function sharingSchemeOf({ scheme, takesPartners }: Subject, { policy }: Candidate): string {
  return takesPartners && policy?.scheme === undefined ? scheme.type : PROPOSED_SCHEME;
}

/** The paths and values, as for `--set`, that make the scenario into the candidate. */
export function setOf(subject: Subject, candidate: Candidate): Mapping {
  const { totalBytes, where, policy, partners, idlePeer } = candidate;
  const set: Mapping = {};
  const put = (isp: string, key: string, value: unknown): void => {
    set[formatPath(["isps", isp, key])] = value;
  };
  const scheme = schemeOf(subject, candidate);
  if (totalBytes !== undefined || where || policy) put(subject.name, "cache", cacheOf(subject, candidate));
  if (totalBytes === 0) put(subject.name, "scheme", "none");
  else if (scheme !== subject.scheme)
    put(subject.name, "scheme", Object.keys(scheme).length > 1 ? scheme : scheme.type);
  for (const peer of subject.peers) {
    const isWanted = peer.name === idlePeer || (totalBytes !== 0 && partners?.includes(peer.name));
    const ready = isWanted && readyScheme(peer, subject.name, scheme.type);
    if (ready) put(peer.name, "scheme", ready);
  }
  return set;
}

/** What a peer must run to share with an ISP, unless it runs that already. */
function readyScheme({ scheme, partners }: Peer, isp: string, type: string): WrittenScheme | undefined {
  if (scheme.type !== type) return { type, partners: [isp] };
  return partners.includes(isp) ? undefined : { ...scheme, partners: [...partners, isp] };
}

/** It has every key that it changes, so that none comes from the defaults. */
function cacheOf(subject: Subject, candidate: Candidate): Mapping {
  const { totalBytes = subject.totalBytes, where, policy } = candidate;
  const policies = policy && { placement: policy.placement, replacement: policy.replacement };
  const cache: Mapping = { ...subject.cache, ...policies };
  const { size: _, overrides, ...rest } = cache;
  if (keepsLayout(candidate)) {
    // A candidate's policies are for every router, so also for those that had their own.
    return Array.isArray(overrides)
      ? { ...cache, overrides: overrides.map((each) => ({ ...each, ...policies })) }
      : cache;
  }
  const { routerNames } = subject.isp.plan;
  const routers = routersOf(subject, candidate);
  const at = routers.length === routerNames.length ? "all" : routers.map((router) => routerNames[router]);
  const total = subject.unitBytes === 1 ? sizeText(totalBytes) : Math.round(totalBytes / subject.unitBytes);
  const place = where || overrides ? { at, spread: where?.spread ?? rest.spread ?? "uniform" } : {};
  return { ...rest, total, ...place, ...(overrides !== undefined && { overrides: [] }) };
}

function sizeText(bytes: number): string {
  const whole = Math.round(bytes);
  return Number(whole.toPrecision(2)) === whole ? formatBytes(whole).replace(" ", "") : `${whole}B`;
}
