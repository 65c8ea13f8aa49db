import { BUILT_IN } from "../../agent/policies/registry.js";
import { Dice } from "./dice.js";
import { randomIncidents, randomScheme } from "./random-incidents.js";
import { addStrategies } from "./random-strategy.js";
import { randomCatalog, randomDemand, varyWorkload } from "./random-workload.js";

/** Few distinct delays make equal timestamps, and narrow links make queues overflow. */
function medium(dice) {
  return {
    delay: dice.pick("0ms", "1ms", "1ms", "2ms", "5ms", "5ms", "1234us"),
    ...dice.maybe(0.25, () => ({ bandwidth: dice.pick("1Mbps", "8Mbps"), queue: dice.pick(0, 2, "3kB", 50) })),
    ...dice.maybe(0.1, () => ({ loss: dice.pick(0.02, "20%") })),
  };
}

function topology(dice, routers) {
  const pairs = new Set(dice.times(routers - 1, (i) => `r${dice.int(1, i + 1)} r${i + 2}`));
  for (let extra = dice.int(0, routers); extra > 0; extra--) {
    const from = dice.int(1, routers - 1);
    pairs.add(`r${from} r${dice.int(from + 1, routers)}`);
  }
  const links = [...pairs].map((pair) => {
    const [from, to] = pair.split(" ");
    return { from, to, ...medium(dice), ...dice.maybe(0.3, () => ({ weight: dice.int(0, 3) })) };
  });
  return { links };
}

const OTHER_FORMS = { lcl: { passing: true }, hpc: { residence: "200ms" }, plbc: { relaxEvery: "20ms" } };

function cache(dice) {
  const size = dice.pick(0, 1, 3, 8, "2kB", "6kB");
  // Half of the sizes try the other form of a policy that has one.
  const placement = (type) =>
    OTHER_FORMS[type] && [3, 8, "6kB"].includes(size) ? { type, ...OTHER_FORMS[type] } : type;
  return {
    size,
    ...dice.maybe(0.25, () => ({ at: { random: 2 } })),
    placement: placement(dice.pick(...BUILT_IN.placement).name),
    replacement: dice.pick(...BUILT_IN.replacement).name,
    ...dice.maybe(0.2, () => ({ overrides: [{ at: { random: 1 }, size: dice.pick(0, 12) }] })),
  };
}

/** A small scenario of two to five ISPs that uses a random choice of the product's features, all at once. */
export function randomScenario(seed) {
  const dice = new Dice(seed);
  const sizes = dice.times(dice.int(2, 5), () => dice.int(2, 7));
  const name = (isp) => "ABCDE"[isp];
  const end = (isp) => `${name(isp)}/r${dice.int(1, sizes[isp])}`;
  const catalog = {
    ...randomCatalog(dice),
    ...dice.pick({}, {}, { chunk: 400 }, { chunk: 700 }, { freshness: "30ms" }),
  };
  const transfer = {
    window: catalog.chunk ? dice.pick(1, 1, 1, 3, "aimd") : 1,
    ...dice.maybe(0.5, () => ({ timeout: "11ms", tries: dice.int(1, 3) })),
  };
  const usualScheme = dice.pick("sharing", "federated", "cs-era", undefined, undefined);
  const isps = {};
  const links = [];
  sizes.forEach((routers, isp) => {
    const provider = isp > 0 && dice.chance(0.7) ? dice.int(0, isp - 1) : undefined;
    isps[name(isp)] = {
      topology: topology(dice, routers),
      ...randomScheme(dice, priced(cache(dice)), catalog, usualScheme),
      demand: randomDemand(dice, routers),
      ...dice.maybe(0.15, () => ({
        producers: dice.times(dice.int(1, 2), () => ({
          at: { random: 1 },
          objects: dice.pick("all", { from: 2, to: 5 }, { part: 1, of: 3 }),
        })),
      })),
      ...(provider === undefined && {
        transit: dice.times(dice.pick(1, 1, 2), () => ({
          at: dice.pick({ random: 1 }, { random: 2 }, ["r1", "r2"]),
          ...medium(dice),
          hops: 2.5,
          price: dice.pick({ perGB: 0.3 }, { perMbps: 0.7 }),
        })),
      }),
    };
    for (let other = 0; other < isp; other++) {
      for (let count = other === provider ? dice.int(1, 2) : dice.pick(0, 1, 2); count > 0; count--) {
        const ends =
          other === provider ? { customer: end(isp), provider: end(other) } : { peers: [end(isp), end(other)] };
        links.push({
          ...ends,
          ...medium(dice),
          price: [undefined, { perGB: 0.1 }, { perMbps: 0.2, interval: "20ms" }][(seed + isp) % 3],
        });
      }
    }
  });
  addStrategies(isps, seed);
  const scenario = {
    seed,
    catalog,
    isps,
    links,
    transfer,
    forwarding: {
      lifetime: dice.pick("12ms", "100ms", "4s"),
      strategy: dice.pick("aggregate", "aggregate", "best-route", "multicast", "random"),
      convergence: dice.pick(0, "3ms", "50ms"),
      ...dice.maybe(0.3, () => ({ dataHeader: 40 })),
      ...dice.maybe(0.15, () => ({ pitSize: 4 })),
      ...dice.maybe(0.1, () => ({ hopLimit: 5 })),
    },
    events: dice.chance(0.6)
      ? randomIncidents(dice, isps, links, () => randomScheme(dice, cache(dice), catalog, usualScheme))
      : [],
    run: { warmup: dice.pick(0, "50ms"), ...dice.maybe(0.3, () => ({ duration: "600ms" })) },
  };
  if (seed % 3 === 0) scenario.run.measure = { ranks: [1, 4], times: ["70ms", "300ms"], cohorts: "chunk" in catalog };
  varyWorkload(new Dice(`workload ${seed}`), scenario);
  return scenario;
}

function priced(cache) {
  return typeof cache === "object" ? { ...cache, price: { perGB: 1e4, perRouter: 3 } } : cache;
}

/** The same with hundreds of packets under way at once. */
export function busyScenario(seed) {
  const scenario = randomScenario(seed);
  scenario.catalog = { ...scenario.catalog, objects: 2000, popularity: { type: "zipf", alpha: 0.7 } };
  for (const isp of Object.values(scenario.isps)) isp.demand = { at: "all", rate: 8000, requests: 2500 };
  scenario.events = scenario.events.filter(({ demand }) => !Array.isArray(demand));
  return scenario;
}
