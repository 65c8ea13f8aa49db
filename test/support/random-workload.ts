import { trace } from "./scratch.js";

export function randomCatalog(dice) {
  return { objects: dice.pick(10, 60), popularity: { type: "zipf", alpha: dice.pick(0.6, 1, 1.3) } };
}

export function randomDemand(dice, routers) {
  if (dice.chance(0.5)) {
    return { at: dice.pick("all", { random: 2 }), rate: dice.pick(20, 200), consumers: dice.int(1, 3), requests: 150 };
  }
  let ms = 0;
  const rows = dice.times(120, () => {
    ms += dice.pick(0, 0, 1, 1, 2, 5, 40);
    const object = dice.int(1, dice.int(1, 15));
    return `${ms / 1000} r${dice.int(1, routers)} o${object} ${500 * (1 + (object % 3))}`;
  });
  return trace(...rows);
}
