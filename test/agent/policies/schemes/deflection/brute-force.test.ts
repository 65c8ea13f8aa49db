import { expect, test } from "vitest";
import { Dice } from "../../../../support/dice.js";
import { trace } from "../../../../support/scratch.js";
import { started, traceObject } from "./harness.js";

const ROUTERS = 5;
const OBJECTS = 8;
const SECONDS = 40;
/** Of Data, for one request of a kilobyte. */
const BPS = 8000 / SECONDS;
const objectIds = Array.from({ length: OBJECTS }, (_, object) => traceObject(`o${object}`));

/** A tree with its exit at router 0, so that the routes are plain, with room for all but the two rarest objects. */
function randomCase(seed) {
  const dice = new Dice(seed);
  const parents = dice.times(ROUTERS, (router) => (router === 0 ? -1 : dice.int(0, router - 1)));
  const requests = dice
    .times(OBJECTS, (object) => dice.times(OBJECTS + 1 - object, () => ({ object, router: dice.int(0, ROUTERS - 1) })))
    .flat();
  const sizes = Array(ROUTERS).fill(0);
  for (let slot = 0; slot < OBJECTS - 2; slot++) sizes[dice.int(0, ROUTERS - 1)]++;
  // Of the link to each router's parent. Limits, in requests, lie near some placement's loads, so that they matter.
  const delaysMs = dice.times(ROUTERS, () => dice.int(1, 30));
  const loads = loadsOf(dice.pick(...placements(sizes, OBJECTS - 2)), { parents, requests });
  const limits = dice.times(
    ROUTERS,
    (link) => Math.max(1, loads[2 * link], loads[2 * link + 1]) + dice.pick(-1, 0, 0, 1, 3) + 0.5,
  );
  return { parents, requests, sizes, delaysMs, limits };
}

function* placements(room, left) {
  if (left === 0) yield [];
  else {
    for (const [router, free] of room.entries()) {
      if (free > 0) for (const rest of placements(room.with(router, free - 1), left - 1)) yield [router, ...rest];
    }
  }
}

/** The requests that cross each link, upwards and downwards, with the objects at these caches. */
function loadsOf(caches, { parents, requests }) {
  const ancestors = (router) => (router === 0 ? [] : [router, ...ancestors(parents[router])]);
  const loads = Array(2 * ROUTERS).fill(0);
  for (const { object, router } of requests) {
    const ends = [ancestors(router), ancestors(caches[object] ?? 0)];
    for (const direction of [0, 1]) {
      for (const link of ends[direction]) if (!ends[1 - direction].includes(link)) loads[2 * link + direction]++;
    }
  }
  return loads;
}

/** The sum of one-way delays inside the ISP; infinite if a link is overloaded. */
function delayMsOf(caches, each, limits) {
  const loads = loadsOf(caches, each);
  if (limits && loads.some((load, channel) => load > limits[channel >> 1])) return Number.POSITIVE_INFINITY;
  return loads.reduce((total, load, channel) => total + load * each.delaysMs[channel >> 1], 0);
}

function bruteForce(each, limits) {
  return Math.min(...[...placements(each.sizes, OBJECTS - 2)].map((caches) => delayMsOf(caches, each, limits)));
}

/** The delay of the placement that the scheme makes. */
async function solved(each, limits) {
  const { parents, requests, sizes, delaysMs } = each;
  const links = parents.slice(1).map((parent, place) => ({
    from: `r${place + 1}`,
    to: `r${parent}`,
    delay: `${delaysMs[place + 1]}ms`,
    ...(limits && { bandwidth: `${limits[place + 1] * BPS}bps` }),
  }));
  const rows = requests.map(
    ({ object, router }, place, { length }) => `${(place / (length - 1)) * SECONDS} r${router} o${object}`,
  );
  const isp = {
    topology: { links },
    cache: { overrides: sizes.map((size, router) => ({ at: `r${router}`, size })) },
    demand: trace(...rows),
    transit: [{ at: "r0", delay: "1ms" }],
    scheme: { type: "optimal", gap: 0, nodes: 100_000 },
  };
  const { rows: table } = (await started({ isps: { A: isp } })).routers[0].scheme.table(OBJECTS);
  expect(table).toHaveLength(OBJECTS - 2);
  const caches = [];
  for (const { name, at } of table) caches[objectIds.indexOf(name)] = Number(at.at(-1));
  expect(sizes.map((_, router) => caches.filter((cache) => cache === router).length)).toEqual(sizes);
  return delayMsOf(caches, each, limits);
}

const cases = Array.from({ length: 40 }, (_, seed) => randomCase(seed));

test("the programme finds the least delay", async () => {
  for (const each of cases) expect(await solved(each)).toBe(bruteForce(each));
});

test("within the links' capacities it finds the least delay, or that there is no way", async () => {
  const seen = { free: 0, bound: 0, infeasible: 0 };
  for (const each of cases) {
    const least = bruteForce(each, each.limits);
    if (least === Number.POSITIVE_INFINITY) {
      seen.infeasible++;
      await expect(solved(each, each.limits)).rejects.toThrow("the programme is infeasible");
    } else {
      seen[least > bruteForce(each) ? "bound" : "free"]++;
      expect(await solved(each, each.limits)).toBe(least);
    }
  }
  expect(Math.min(...Object.values(seen)), JSON.stringify(seen)).toBeGreaterThanOrEqual(3);
});
