import type { LinkResults, PeeringResults, Totals } from "../../shared/results/results.js";
import { ratio } from "./statistics.js";

const ispOf = (router: string): string => router.slice(0, router.indexOf("/"));

/** The balance of each pair of peers between which anything passed, over all their links. */
export function peeringResults(links: readonly LinkResults[], isps: Record<string, Totals>): PeeringResults[] {
  const pairs = new Map<string, { a: string; b: string; bytes: [number, number]; packets: [number, number] }>();
  for (const { kind, from, to, data, dataBytes } of links) {
    if (kind !== "peering") continue;
    const [a, b] = [ispOf(from), ispOf(to)].sort() as [string, string];
    const pair = pairs.get(`${a}/${b}`) ?? { a, b, bytes: [0, 0], packets: [0, 0] };
    pairs.set(`${a}/${b}`, pair);
    const receiver = ispOf(to) === a ? 0 : 1;
    pair.bytes[receiver] += dataBytes;
    pair.packets[receiver] += data;
  }
  return [...pairs.values()].map(({ a, b, bytes, packets }) => {
    const [shareOfA, shareOfB] = [ratio(packets[0], isps[a]!.requests), ratio(packets[1], isps[b]!.requests)];
    return {
      a,
      b,
      bytesToA: bytes[0],
      bytesToB: bytes[1],
      shareOfA,
      shareOfB,
      imbalance: Math.abs(shareOfA - shareOfB),
      byteImbalance: ratio(Math.abs(bytes[0] - bytes[1]), Math.max(...bytes)),
    };
  });
}
