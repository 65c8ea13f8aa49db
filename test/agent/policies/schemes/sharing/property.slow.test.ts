import { expect, test } from "vitest";
import { toJson } from "../../../../../coordinator/results/output/json.js";
import { Dice } from "../../../../support/dice.js";
import { scatter, simulateOnAgents } from "../../../../support/simulate.js";
import { advertisedBy, inspect } from "./inspect.js";

const SCENARIOS = Number(process.env.CACHEFED_SCENARIOS ?? 30);

/** Delays both shorter and longer than the intervals, so that messages cross. Queues hold back but never overflow. */
function medium(dice) {
  return {
    delay: dice.pick("0ms", "1ms", "2ms", "5ms", `${dice.int(100, 30_000)}us`),
    ...dice.maybe(0.2, () => ({ bandwidth: "20Mbps", queue: 100_000 })),
  };
}

function isp(dice, routers, peers) {
  const parents = dice.times(routers - 1, (i) => dice.int(1, i + 1));
  const links = parents.map((parent, i) => ({ from: `r${parent}`, to: `r${i + 2}`, ...medium(dice) }));
  if (routers > 2 && parents.at(-1) !== 1) links.push({ from: "r1", to: `r${routers}`, ...medium(dice) });
  const scheme = {
    type: "sharing",
    partners: dice.pick("all", "all", "all", "all", "all", "none", peers.slice(1)),
    shared: dice.pick("80%", "50%", "100%", 2, "3kB"),
    advertiseInterval: dice.pick("1ms", "7ms", "40ms"),
    negotiateInterval: dice.pick("1ms", "10ms", "25ms"),
    reportInterval: dice.pick("20ms", "100ms"),
    offerShare: dice.pick(0.05, 0.2),
    offerStep: 0.02,
    offerTolerance: dice.pick(0.005, 0.03),
    maxImbalance: dice.pick(0, 0.05, 0.5),
  };
  return {
    topology: { links },
    cache: {
      size: dice.pick(3, 6, 12, "8kB"),
      placement: dice.pick("lce", "lce", "lcd", "mcd", "mpc"),
      replacement: dice.pick("lru", "lfu", "perfect-lfu"),
      ...dice.maybe(0.3, () => ({ at: { random: routers - 1 } })),
    },
    scheme: dice.chance(0.9) ? scheme : "none",
    demand: { at: "all", rate: dice.pick(50, 100, 200) },
  };
}

function sharingScenario(seed) {
  const dice = new Dice(seed);
  const names = [..."ABCDE"].slice(0, dice.int(2, 5));
  const sizes = Object.fromEntries(names.map((name) => [name, dice.int(2, 5)]));
  const end = (name) => `${name}/r${dice.int(1, sizes[name])}`;
  const peersOf = Object.fromEntries(names.map((name) => [name, new Set()]));
  const links = [];
  const isps = {};
  for (const [i, name] of names.entries()) {
    const provider = i > 1 && dice.chance(0.25) ? names[dice.int(0, i - 1)] : undefined;
    if (provider) links.push({ customer: end(name), provider: end(provider), ...medium(dice) });
    isps[name] = provider ? {} : { transit: [{ at: { random: dice.int(1, 2) }, ...medium(dice) }] };
    for (const other of names.slice(0, i).filter((each) => each !== provider)) {
      for (let count = dice.pick(0, 1, 1, 1, 2, 3); count > 0; count--) {
        links.push({ peers: [end(name), end(other)], ...medium(dice) });
        peersOf[name].add(other);
        peersOf[other].add(name);
      }
    }
  }
  for (const name of names) Object.assign(isps[name], isp(dice, sizes[name], [...peersOf[name]]));
  const size = dice.pick("1kB", { type: "uniform", min: "200B", max: "2kB" });
  const catalog = { objects: dice.pick(30, 100), popularity: { type: "zipf", alpha: 0.7 }, size };
  return { seed, catalog, isps, links, run: { duration: "700ms" } };
}

/** Once all is quiet, each table says exactly what the ISP's routers advertise, and nothing untrue of a partner. */
function expectTablesTrue(routers, context) {
  const ispOf = (router) => router.name.split("/")[0];
  const copiesIn = (isp) =>
    routers
      .filter((router) => ispOf(router) === isp)
      .flatMap((router) => advertisedBy(router).map((name) => [name, router]));
  for (const router of routers.filter(({ scheme }) => scheme)) {
    const copies = copiesIn(ispOf(router));
    expect(new Set(copies.map(([name]) => name)).size, context).toBe(copies.length);
    expect(router.scheme.holdings?.leaving.size ?? 0, context).toBe(0);
    expect(
      advertisedBy(router).filter((name) => !router.store.has(name)),
      context,
    ).toEqual([]);

    const { rows } = router.scheme.table(Number.POSITIVE_INFINITY);
    const inside = rows.filter(({ at }) => at.includes("/")).map(({ name, at }) => `${name} ${at}`);
    expect(inside.sort(), context).toEqual(copies.map(([name, holder]) => `${name} ${holder.name}`).sort());
    const passedOn = rows.filter(({ name, at }) => !at.includes("/") && !copiesIn(at).some(([held]) => held === name));
    expect(passedOn, context).toEqual([]);
  }
}

test("with any delays there is no free ride, stale lookup, lost request or second copy, on any partition", async () => {
  const seen = { partnerHits: 0, refusals: 0, withdrawals: 0, rebalancing: 0 };
  for (let seed = 1; seed <= SCENARIOS; seed++) {
    const context = `seed ${seed}`;
    const scenario = sharingScenario(seed);
    const { results, routers, feed } = await inspect(scenario);
    const { totals } = results;
    expect([totals.freeRiddenBytes, totals.counters.staleLookups ?? 0, totals.failed], context).toEqual([0, 0, 0]);
    expectTablesTrue(routers, context);

    const agents = 2 + (seed % 3);
    const split = await simulateOnAgents(scenario, agents, {
      seed,
      tamper: seed % 2 ? scatter(agents, seed) : undefined,
    });
    expect(toJson(split.results), context).toBe(toJson(results));

    // No ISP has a producer, so all Data on a peering link comes from a partner's cache.
    seen.partnerHits += Number(totals.peeringBytes > 0);
    seen.refusals += Number("refusal" in totals.control);
    seen.withdrawals += Number("confirmation" in totals.control);
    seen.rebalancing += Number(feed.some((text) => text.includes("withdraws")));
  }
  for (const [key, count] of Object.entries(seen)) expect(count, key).toBeGreaterThan(SCENARIOS / 3);
}, 600_000);
