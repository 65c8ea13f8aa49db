// What the panels of a match have in common.
import type { Score } from "../../shared/scenario/match.js";
import type { Run } from "./connection.js";

/** The ISP that this page plays. */
export function ownIsp({ role, board }: Pick<Run, "role" | "board">): number | undefined {
  return role.kind === "operator" ? role.isp : role.kind === "host" ? board.match?.hostIsp : undefined;
}

/** Who plays an ISP, in words; empty for someone who came by a link. */
export function teamOf({ board, roll }: Pick<Run, "board" | "roll">, isp: number): string {
  const { players, hostIsp } = board.match!;
  if (players[isp]!.isBot) return "bot";
  const names = (roll?.members ?? []).filter((member) => member.isp === isp).map(({ name }) => name);
  return [...names, ...(hostIsp === isp ? ["the host"] : [])].join(", ");
}

/** From the best down. Equal scores share a rank. */
export function standings(scores: readonly Score[]): { isp: number; rank: number; own: Score }[] {
  return scores
    .map((own, isp) => ({ isp, own, rank: 1 + scores.filter(({ score }) => score > own.score).length }))
    .sort((a, b) => a.rank - b.rank);
}

export function ordinal(rank: number): string {
  const ending = { one: "st", two: "nd", few: "rd" }[
    new Intl.PluralRules("en", { type: "ordinal" }).select(rank) as string
  ];
  return `${rank}${ending ?? "th"}`;
}

export const sizeInWords = (size: string): string =>
  size === "0" ? "No cache" : /^\d+$/.test(size) ? `${size} packets` : size;
