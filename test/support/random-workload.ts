import { trace } from "./scratch.js";

function rankedPopularity(dice) {
  return dice.pick(
    { type: "zipf", alpha: dice.pick(0.6, 1, 1.3) },
    { type: "zipf-mandelbrot", alpha: 1.2, q: 3 },
    { type: "weibull", shape: 0.513, scale: 8 },
    "uniform",
  );
}

export function randomCatalog(dice) {
  return {
    objects: dice.pick(10, 60),
    popularity: rankedPopularity(dice),
    size: dice.pick("1kB", { type: "uniform", min: 200, max: "2kB" }, { type: "normal", mean: "1kB", deviation: 900 }),
  };
}

function flashCrowd(dice) {
  return {
    from: dice.pick(0, "40ms", "200ms"),
    duration: dice.pick("30ms", "300ms"),
    share: dice.pick(0.2, 0.5),
    objects: dice.int(1, 3),
    rateFactor: dice.pick(1, 0.5, 4),
  };
}

function drawnDemand(dice) {
  return {
    at: dice.pick("all", { random: 2 }),
    rate: dice.pick(20, 200),
    consumers: dice.pick(1, 2, 3, { min: 1, max: 4 }),
    requests: 150,
    arrivals: dice.pick("poisson", "poisson", "constant", { type: "exponential", cap: "40ms" }),
    ...dice.pick(
      {},
      { popularity: rankedPopularity(dice) },
      { taste: { shuffle: dice.pick(0.4, 1) } },
      { popularity: { type: "shot-noise", births: 400, lifespan: ["50ms", "250ms"], shape: 1.1 } },
    ),
    ...dice.maybe(0.3, () => ({ flashCrowds: dice.times(dice.int(1, 2), () => flashCrowd(dice)) })),
  };
}

export function randomDemand(dice, routers) {
  if (dice.chance(0.5)) return drawnDemand(dice);
  const sized = dice.chance(0.7);
  let ms = 0;
  const rows = dice.times(120, () => {
    ms += dice.pick(0, 0, 1, 1, 2, 5, 40);
    const object = dice.int(1, dice.int(1, 15));
    const row = `${ms / 1000} r${dice.int(1, routers)} o${object}`;
    // Some downloads are given up early.
    return sized
      ? `${row} ${(ms + object) % 7 === 0 ? 100 : 500 * (1 + (object % 3))} ${(ms + object) % 11 === 0 ? "POST" : "GET"}`
      : row;
  });
  const keys = [{}, { speed: 1.5 }, { where: { object: { not: "o2" } } }][ms % 3];
  return { ...trace(...(ms % 2 === 0 ? rows : rows.toReversed())), ...keys, ...(ms % 5 < 3 && { sizeOf: "body" }) };
}

/** Each consumer waits for its answer. One that an event changes cannot have a total of requests. */
function closedLoop(dice, { rate, arrivals, requests, ...rest }, isChanged) {
  const think = dice.pick(
    "15ms",
    { type: "exponential", mean: "30ms" },
    { type: "exponential", mean: "1s", cap: "40ms" },
  );
  return isChanged ? { ...rest, think, end: "250ms" } : { ...rest, think: dice.pick(think, 0), requests };
}

function group(dice, name, isChanged) {
  const drawn = { ...drawnDemand(dice), requests: 60 };
  const ranged = {
    ...drawn,
    ...dice.maybe(drawn.popularity?.births ? 0 : 0.5, () => ({ objects: { from: 3, to: 8 } })),
  };
  const timed = { ...dice.maybe(0.3, () => ({ start: "20ms" })), ...dice.maybe(0.3, () => ({ end: "200ms" })) };
  return { name, ...(dice.chance(0.4) ? closedLoop(dice, ranged, isChanged) : ranged), ...timed };
}

/** Gives some of a scenario's ISPs groups or closed loops, preloads some caches, and moves some producers. */
export function varyWorkload(dice, { isps, events }) {
  const at = () => `${dice.int(0, 200)}ms`;
  for (const [name, isp] of Object.entries(isps)) {
    if (!isp.demand.trace && dice.chance(0.5)) {
      const changesGroups = events.length > 0 && dice.chance(0.5);
      const isChanged = changesGroups || events.some((event) => event.isp === name && event.demand);
      if (dice.chance(0.3)) isp.demand = closedLoop(dice, isp.demand, isChanged);
      else {
        isp.demand = ["web", "video", "games"].slice(dice.int(0, 2)).map((each) => group(dice, each, isChanged));
        const demand = [{ name: "games", consumers: 2 }, group(dice, "late", true)];
        if (changesGroups) events.push({ at: at(), isp: name, demand });
      }
    }
    const hasRanks = [isp.demand].flat().some(({ popularity }) => !popularity?.births);
    if (hasRanks && dice.chance(0.25)) {
      const preload = dice.pick("popular", [
        { at: { random: 1 }, objects: { from: 2, to: 4 } },
        { objects: "popular" },
      ]);
      if (events.length > 0 && dice.chance(0.3)) events.push({ at: at(), isp: name, cache: { preload } });
      else isp.cache.preload = preload;
    }
    if (events.length === 0 || !dice.chance(isp.producers ? 0.8 : 0.15)) continue;
    const objects = dice.pick("all", { from: 1, to: 6 });
    isp.producers = [...(isp.producers ?? []), { name: `${name}-mobile`, at: { random: 1 }, objects }];
    for (let moves = dice.int(1, 3); moves > 0; moves--)
      events.push({ at: at(), move: `${name}-mobile`, to: `${dice.pick(...Object.keys(isps))}/r${dice.int(1, 2)}` });
  }
}
