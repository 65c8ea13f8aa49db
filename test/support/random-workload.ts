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
    return sized ? `${row} ${500 * (1 + (object % 3))} ${(ms + object) % 11 === 0 ? "POST" : "GET"}` : row;
  });
  const keys = [{}, { speed: 1.5 }, { where: { object: { not: "o2" } } }][ms % 3];
  return { ...trace(...(ms % 2 === 0 ? rows : rows.toReversed())), ...keys };
}
