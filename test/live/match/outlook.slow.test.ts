import { expect, test } from "vitest";
import { run } from "../../../index.js";
import { paused, shortened } from "./harness.js";

const NAMES = ["Alder", "Birch", "Cedar", "Dogwood", "Elm"];

/** Each ISP's size in MB, and the lending between it and the next, as a scenario's events at time 0. */
function eventsFor(sizes, lendings) {
  const count = sizes.length;
  return sizes.map((size, isp) => {
    const before = (isp + count - 1) % count;
    const sides = [
      [(isp + 1) % count, lendings[isp]],
      [before, lendings[before]],
    ];
    const named = (isListed) => [
      ...new Set(sides.filter(([, lending]) => isListed(lending)).map(([peer]) => NAMES[peer])),
    ];
    const scheme = {
      type: "federated",
      updateInterval: "500ms",
      partners: named(Boolean),
      openTo: named((each) => each === "open"),
    };
    return { at: 0, isp: NAMES[isp], cache: { total: `${size}MB` }, scheme };
  });
}

test.each([
  [
    [200, 200, 200, 200],
    ["even", "", "", ""],
  ],
  [
    [200, 200, 200, 200],
    ["even", "even", "even", "even"],
  ],
  [
    [400, 400, 400, 400, 400],
    ["open", "open", "open", "open", "open"],
  ],
  [
    [100, 800, 200, 200],
    ["open", "even", "even", "even"],
  ],
  [
    [100, 800, 200, 200],
    ["even", "even", "even", "even"],
  ],
  [
    [200, 400, 400, 400],
    ["even", "even", "even", ""],
  ],
  [
    [400, 200, 100, 800],
    ["open", "", "even", "open"],
  ],
  [
    [400, 400, 100],
    ["even", "even", "even"],
  ],
  [
    [200, 800],
    ["even", "even"],
  ],
  [
    [200, 200],
    ["open", "open"],
  ],
])(
  "with caches of %j MB and the deals %j, the first deal is worth what was estimated, to within $300",
  async (sizes, lendings) => {
    const setFor = (those) => ({ "match.players": sizes.length, events: eventsFor(sizes, those) });
    const { dealings } = await paused(shortened(1, setFor(lendings)));
    const estimates = dealings(0, 1).worth[lendings[0]];
    const scoresWith = async (those) =>
      (await run("match", { agents: 0, set: { ...shortened(200, setFor(those)), "run.warmup": "40s" } })).results.match
        .scores;
    const without = lendings.map((lending, place) => (place === 0 || sizes.length === 2 ? "" : lending));
    const [withIt, withoutIt] = [await scoresWith(lendings), await scoresWith(without)];
    const gains = [0, 1].map((isp) => withIt[NAMES[isp]].score - withoutIt[NAMES[isp]].score);
    for (const side of [0, 1]) expect(Math.abs(estimates[side] - gains[side])).toBeLessThan(300);
  },
);
