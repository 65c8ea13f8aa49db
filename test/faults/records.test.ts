import { expect, test } from "vitest";
import { cli } from "../support/cli.js";
import { recorded } from "../support/records.js";
import { trace } from "../support/scratch.js";
import { line } from "../support/simulate.js";
import { sample } from "./samples.js";

test("the parts of an object have its name in the log, and are selected by it", async () => {
  const { rows } = await recorded(sample("partial-object-name"), { kinds: ["requests"], objects: ["/a"] });
  expect(rows("requests")).toMatchObject(["originFetch", "cacheHit"].map((outcome) => ({ object: "/a", outcome })));
  const { stdout } = await cli("explain", sample("partial-object-name"), "--object", "/a");
  expect(stdout).toContain('asks for object "/a" (100 B)');
});

test("so are requests for it that no cache could serve", async () => {
  const demand = trace("0 r1 x 1 POST", "1 r1 y 1 POST", "2 r1 x 1 GET", "3 r1 x 1 POST");
  const { rows } = await recorded(line(1, { demand }), { kinds: ["requests"], objects: ["x"] });
  expect(rows("requests").map(({ timeNs }) => timeNs / 1e9)).toEqual([0, 2, 3]);
});

test.each([
  [100, 0],
  [60, 40],
])(
  "a new policy with room for %i of 100 entries records and counts %i removals, and nothing else",
  async (size, removals) => {
    const set = { "events[0].cache.size": size };
    const { rows, results } = await recorded(sample("records-cache-event"), { kinds: ["packets"] }, { set });
    expect(rows("packets").flatMap(({ timeNs, action }) => (timeNs === 1e9 ? action : []))).toEqual(
      Array(removals).fill("remove"),
    );
    expect(results.routers["A/r1"].removals).toBe(removals);
  },
);
