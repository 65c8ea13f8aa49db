import { expect, test } from "vitest";
import { bitsFor, NameHashes, positionIn } from "../../../../../agent/policies/schemes/federated/fingerprints.js";
import { Ring } from "../../../../../agent/policies/schemes/federated/ring.js";

const hashes = new NameHashes(1);
const NAMES = Array.from({ length: 40_000 }, (_, name) => name);

function homes(capacities, canReach = () => true) {
  const routers = capacities.map((_, index) => `r${index}`);
  const isp = {
    seed: 1,
    name: "A",
    routers,
    catalog: { size: 1000 },
    capacityOf: (at) => capacities[at],
    countsBytes: () => false,
  };
  const ring = new Ring(isp);
  return NAMES.map((name) => ring.homeOf(hashes.positionOf(name), { canReach }));
}

test("a cache's share of the names goes with its capacity", () => {
  const capacities = [100, 0, 100, 200, 400];
  const all = homes(capacities);
  for (const [router, capacity] of capacities.entries()) {
    const share = all.filter((home) => home === router).length / all.length;
    expect(Math.abs(share - capacity / 800)).toBeLessThanOrEqual((0.15 * capacity) / 800);
  }
});

test("a failure moves only the lost router's names, and spreads them over the others", () => {
  const capacities = [100, 100, 100, 100, 100];
  const [before, after] = [homes(capacities), homes(capacities, (router) => router !== 2)];
  const moved = NAMES.filter((name) => before[name] !== after[name]);
  expect(moved).toEqual(NAMES.filter((name) => before[name] === 2));
  expect(new Set(moved.map((name) => after[name]))).toEqual(new Set([0, 1, 3, 4]));
  expect(new Set(homes(capacities, () => false))).toEqual(new Set([-1]));
});

test("a cache that doubles takes little more than its new share from the others", () => {
  const [before, after] = [homes(new Array(20).fill(100)), homes([200, ...new Array(19).fill(100)])];
  // Its share grows from 1/20 to 2/21.
  expect(NAMES.filter((name) => before[name] !== after[name]).length / NAMES.length).toBeLessThan(0.1);
});

test("fingerprints tell the position, and match an absent name no more often than asked", () => {
  const [entries, chance] = [200_000, 0.005];
  const bits = bitsFor(entries, chance);
  const summary = new Set(Array.from({ length: entries }, (_, name) => hashes.fingerprintOf(2 ** 52 + name, bits)));
  const matches = NAMES.filter((name) => summary.has(hashes.fingerprintOf(name, bits))).length / NAMES.length;
  expect(matches).toSatisfy((share) => share > chance / 3 && share < chance);
  expect(
    NAMES.filter((name) => positionIn(hashes.fingerprintOf(name, bits), bits) !== hashes.positionOf(name)),
  ).toEqual([]);
});
