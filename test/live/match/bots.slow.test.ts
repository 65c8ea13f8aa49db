import { expect, test } from "vitest";
import { toJson } from "../../../coordinator/results/output/json.js";
import { botsPlay, shortened } from "./harness.js";

const MODERATE = { size: "400MB" };
const RIVALS = {
  "the largest cache": { size: "2GB" },
  "no cache": { size: 0 },
  "never sharing": { size: "400MB", shares: false },
};

test.each(Object.entries(RIVALS))(
  "in the bundled match, %s loses to moderate caches with sharing",
  async (_, rival) => {
    const { scores } = (await botsPlay({ "match.bots": [rival, MODERATE, MODERATE, MODERATE] })).match;
    const [own, ...others] = Object.values(scores).map(({ score }) => score);
    // Chance moves a score by about 100.
    for (const other of others) expect(other - own).toBeGreaterThan(400);
  },
);

test("at one table with all three, the moderate cache with sharing wins", async () => {
  const [largest, none, never] = Object.values(RIVALS);
  const { winners } = (await botsPlay({ "match.bots": [MODERATE, largest, none, never] })).match;
  expect(winners).toEqual(["Alder"]);
});

test("bots alone play the same match at any pace and on any number of agents", async () => {
  const set = shortened(25, { "match.surprises": [{ at: "15s", text: "More", demand: { rate: 60 } }] });
  const hurried = await botsPlay(set);
  expect(toJson(await botsPlay(set, { speed: 7.3, agents: 2 }))).toBe(toJson(hurried));
  // They have bought and shared.
  for (const [isp, { peeringBytes }] of Object.entries(hurried.isps)) {
    expect(peeringBytes).toBeGreaterThan(0);
    expect(hurried.match.scores[isp].caches).toBeGreaterThan(350);
  }
});
