import { expect, test } from "vitest";
import { trace } from "../../../../support/scratch.js";
import { simulate } from "../../../../support/simulate.js";
import { byRouter } from "./harness.js";

const linksOf = (text) =>
  text.split(", ").map((link) => {
    const [from, to, ms] = link.split(" ");
    return { from, to, delay: `${ms}ms` };
  });
const transit = (...routers) => routers.map((at) => ({ at, delay: "50ms" }));

/** The consumer at `in` and the only cache hang on either side of `fork`. It asks twice for one object. */
async function askTwice(scheme, changes = {}, rest = {}) {
  const isp = {
    topology: { links: linksOf("in fork 1, cache fork 2, fork exit 4") },
    transit: transit("exit"),
    cache: { size: 1, at: "cache" },
    demand: trace("0 in a", "1 in a"),
    scheme: { type: "cach", ...scheme },
    ...changes,
  };
  const { totals } = await simulate({ isps: { A: isp }, ...rest });
  return { hits: totals.cacheHits, ms: 2 * totals.meanDelayMs, copyLinks: totals.control.copy?.packets ?? 0, totals };
}

// A look into the cache takes 6 ms, and a fetch by the ordinary route 110 ms.
test.each([
  [{ delivery: "symmetric" }, { hits: 1, ms: 6 + 112 + 6, copyLinks: 0 }],
  [{ delivery: "asymmetric" }, { hits: 0, ms: 2 * (6 + 110), copyLinks: 0 }],
  [{ delivery: "multicast" }, { hits: 1, ms: 6 + 110 + 6, copyLinks: 1 }],
  // The diameter counts as 4 links.
  [
    { delivery: "hybrid-am", stretch: 0.25 },
    { hits: 0, copyLinks: 0 },
  ],
  [
    { delivery: "hybrid-am", stretch: 0.26 },
    { hits: 1, copyLinks: 1 },
  ],
  // Through the cache the Data would cross four links, and with a copy three.
  [{ delivery: "hybrid-sm" }, { hits: 1, copyLinks: 1 }],
])("a cache beside the route, under %j", async (scheme, expected) => {
  expect(await askTwice(scheme)).toMatchObject(expected);
});

test("a cache on the route fetches its own misses", async () => {
  const cache = { size: 1, at: "fork" };
  expect(await askTwice({ delivery: "asymmetric" }, { cache })).toMatchObject({ hits: 1, ms: 110 + 2 });
});

test("a cache with another exit gets its copy from the ingress's exit, and nothing is bought twice", async () => {
  const topology = { links: linksOf("in exit 1, in cache 2") };
  const outcome = await askTwice({ delivery: "multicast" }, { topology, transit: transit("exit", "cache") });
  expect(outcome).toMatchObject({ hits: 1, copyLinks: 2, totals: { originFetches: 1 } });
});

test.each([
  ["fork", 1],
  ["in", 2],
])("a producer at %s sends the copy itself", async (at, copyLinks) => {
  const producers = [{ at, objects: "all" }];
  expect(await askTwice({ delivery: "multicast" }, { producers })).toMatchObject({ hits: 1, copyLinks });
});

test("each chunk is copied with its header, and an answer that no store may keep is not", async () => {
  const rest = { catalog: { size: 1000, chunk: 600 }, forwarding: { dataHeader: 30 } };
  const chunked = await askTwice({ delivery: "multicast" }, { cache: { size: 2, at: "cache" } }, rest);
  expect(chunked).toMatchObject({ hits: 2, totals: { controlBytes: 630 + 430, cfMean: 1 } });
  const demand = trace("0 in a 100 POST", "1 in a 100 POST");
  expect(await askTwice({ delivery: "multicast" }, { demand })).toMatchObject({ hits: 0, copyLinks: 0 });
});

/** No two paths tie, and no two requests overlap. */
function mesh(scheme) {
  let state = 1;
  const draw = (count) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % count;
  };
  const requests = Array.from({ length: 2000 }, (_, i) => `${i} r${1 + draw(9)} o${draw(1 + draw(100))}`);
  const links = linksOf(
    "r1 r2 1.001, r2 r3 2.002, r3 r4 1.004, r4 r5 3.008, r5 r6 1.016, r6 r7 2.032, r7 r1 1.064, r3 r8 1.128, " +
      "r8 r9 2.256, r9 r5 1.512",
  );
  const isp = { topology: { links }, transit: transit("r1"), cache: { size: 4 }, demand: trace(...requests), scheme };
  return { isps: { A: isp } };
}

// Counted by Icarus on the same map and requests, with the same cache for each name.
test.each([
  ["symmetric", "HR_SYMM", [205, 124, 80, 101, 137, 145, 179, 62, 103], 6382],
  ["asymmetric", "HR_ASYMM", [205, 123, 76, 98, 121, 148, 180, 58, 90], 4997],
  ["multicast", "HR_MULTICAST", [205, 124, 80, 101, 137, 145, 179, 62, 103], 5922],
  ["hybrid-am", "HR_HYBRID_AM", [205, 124, 83, 107, 123, 143, 179, 62, 106], 5241],
  ["hybrid-sm", "HR_HYBRID_SM", [205, 124, 80, 101, 137, 145, 179, 62, 103], 5794],
])(
  "%s has the hits of Icarus's %s at each cache, and its Data crosses as many links",
  async (delivery, _, hits, links) => {
    const results = await simulate(mesh({ type: "cach", delivery, stretch: 0.3 }));
    expect(byRouter(results, "hits")).toEqual(hits);
    const copies = results.totals.control.copy?.packets ?? 0;
    expect(results.links.reduce((sum, { data }) => sum + data, copies)).toBe(links);
  },
);
