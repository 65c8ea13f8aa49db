// ndnSIM 2.8's counts on the same map and the same timed requests. The maps are other people's, so they lie with the data.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DATA, withData } from "../real-data.js";
import { simulate } from "../support/simulate.js";

async function bothOn(name) {
  const folder = join(DATA, "../cases/ndnsim", name);
  return [await simulate(folder), JSON.parse(readFileSync(join(folder, "ndnsim.json"), "utf8"))];
}
const hitsOf = ({ routers }) => Object.fromEntries(Object.entries(routers).map(([name, { hits }]) => [name, hits]));

withData("against ndnSIM", () => {
  test.each(["overlap-lru", "overlap-fifo"])("%s has every router's hits and every link's packets", async (name) => {
    const [ours, theirs] = await bothOn(name);
    expect(ours.totals).toMatchObject({ requests: theirs.totals.requests, failed: theirs.totals.failed });
    expect(Math.abs(ours.totals.meanDelayMs - theirs.totals.meanDelayMs)).toBeLessThan(0.001);
    expect(hitsOf(ours)).toEqual(hitsOf(theirs));
    // Its counts leave out the links to the origin.
    const inner = ours.links.filter(({ kind }) => kind === "internal");
    const links = inner.map(({ from, to, interests, data }) => [`${from}>${to}`, { interests, data }]);
    expect(Object.fromEntries(links)).toEqual(theirs.links);
  });

  test("drops has the total hits, the failures and the mean delay within 1%", async () => {
    const figuresOf = (results) => [
      Object.values(hitsOf(results)).reduce((sum, hits) => sum + hits),
      results.totals.failed,
      results.totals.meanDelayMs,
    ];
    const [ours, theirs] = (await bothOn("drops")).map(figuresOf);
    for (const [place, figure] of theirs.entries()) expect(Math.abs(ours[place] / figure - 1)).toBeLessThan(0.01);
  });
});
