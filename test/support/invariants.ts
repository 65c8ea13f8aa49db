import { expect } from "vitest";

const SHARES = ["hitRatio", "byteHitRatio", "serverLoad", "af", "aer", "cacheDiversity", "utilisation"].concat(
  ["chr", "cf", "cer"].flatMap((name) => [name, `${name}Mean`, `${name}Deviation`]),
);
const sum = (items, figure = Number) => items.reduce((total, item) => total + figure(item), 0);

/** What must hold of any results. The scenario gives its packets' sizes, if at all, as bare numbers. */
export function expectSoundSums(results, { forwarding: { interestSize = 50, dataHeader = 0 } = {} }, label = "") {
  const { totals, isps, routers, links, distributions } = results;
  const { timeline, ranks } = distributions.totals;
  const rows = [totals, ...Object.values(isps), ...Object.values(routers), ...links, ...timeline, ...ranks];
  const strays = rows.flatMap((row) => SHARES.filter((name) => name in row && !(row[name] >= 0 && row[name] <= 1)));
  expect(strays, label).toEqual([]);

  const beyondPackets = links.map(
    ({ bytes, interests, nacks, data, dataBytes }) =>
      bytes - (interests + nacks) * interestSize - data * dataHeader - dataBytes,
  );
  expect(Math.min(0, ...beyondPackets), label).toBe(0);
  expect(sum(beyondPackets), label).toBe(totals.controlBytes);
  expect(
    sum(links, ({ drops }) => drops),
    label,
  ).toBe(totals.drops);
  expect(
    sum(timeline, ({ requests }) => requests),
    label,
  ).toBe(totals.requests);
  for (const [name, own] of Object.entries(isps)) {
    const sent = sum([...links.keys()], (link) => (links[link].from.startsWith(`${name}/`) ? beyondPackets[link] : 0));
    for (const key of own.groups ? ["requests", "cacheHits", "failed", "deliveredBytes", "retransmissions"] : [])
      expect(
        sum(Object.values(own.groups), (group) => group[key]),
        `${label} ${key}`,
      ).toBe(own[key]);
    const sums = [sent, sum(Object.values(own.failedBy)), sum(Object.values(own.dropsBy))];
    expect(sums, label).toEqual([own.controlBytes, own.failed, own.drops]);
  }
  if (totals.dropsBy.loss + totals.dropsBy.linkDown > 0) return;
  const isBought = ({ kind }) => kind === "transit" || kind === "provider";
  expect(
    sum(links, ({ data }) => data),
    label,
  ).toBe(sum(Object.values(routers), ({ data }) => data));
  expect(
    sum(links.filter(isBought), ({ dataBytes }) => dataBytes),
    label,
  ).toBeGreaterThanOrEqual(totals.transitBytes);
  expect(
    sum(links, ({ kind, dataBytes }) => (kind === "peering" ? dataBytes : 0)),
    label,
  ).toBe(totals.peeringBytes);
}
