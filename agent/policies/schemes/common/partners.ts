import { z } from "zod";
import { suggest } from "../../../../shared/base/errors.js";
import { label, oneOf, scalar, show } from "../../../../shared/scenario/fields.js";
import type { SchemeRouter } from "../../../contracts/scheme.js";

export const peerChoice = oneOf(
  (value) => {
    if (Array.isArray(value)) return z.array(label);
    if (value === "all" || value === "none") return z.enum(["all", "none"]);
    return `expected all, none or a list of peers such as [B, C], found ${show(value)}.`;
  },
  () => [z.array(label), z.enum(["all", "none"])],
);

export const partners = peerChoice.prefault("all").describe("The peers to share with: `all`, `none` or a list");
export type Partners = z.output<typeof partners>;

export const balance = z.enum(["share", "volume"]);

/** `80%`, as 80. */
export function percentage(what: string) {
  return scalar(`a share of ${what} from 0% to 100%, such as 80%`, (value) => {
    const amount = Number(/^(\d+(?:\.\d+)?)\s*%$/.exec(String(value).trim())?.[1]);
    return amount <= 100 ? { amount, unit: "percent" as const } : undefined;
  });
}

export function refuseStrangers(partners: Partners, peers: readonly string[]): string | undefined {
  const stranger = Array.isArray(partners) ? partners.find((name) => !peers.includes(name)) : undefined;
  if (stranger === undefined) return undefined;
  const remedy = peers.length > 0 ? suggest(stranger, peers) : "Add a link with peers: under links.";
  return `cannot have "${stranger}" as a partner, as it is not a peer of this ISP. ${remedy}`;
}

/** The router's own links to those peers. */
export function bordersTo(partners: Partners, { isp, index }: SchemeRouter): number[] {
  if (partners === "none") return [];
  return isp.borders.flatMap(({ router, relation, neighbourName }, border) => {
    const isPartner =
      router === index && relation === "peer" && (partners === "all" || partners.includes(neighbourName));
    return isPartner ? [border] : [];
  });
}
