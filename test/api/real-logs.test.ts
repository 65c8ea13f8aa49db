import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { run } from "../../index.js";
import { scratch, scratchFile } from "../support/scratch.js";

const input = (name) => join(import.meta.dirname, "../inputs", name);
async function totalsOf(scenario, set = {}, options = {}) {
  const { results, warnings } = await run(scenario, { agents: 0, set, ...options });
  return { ...results.totals, results, notes: warnings.join("\n") };
}

describe("a web server's log", () => {
  it("counts partial responses at their size", async () => {
    const { deliveredBytes, notes } = await totalsOf(input("log-methods"));
    expect([deliveredBytes, notes]).toEqual([2.5e9, expect.stringContaining("50 requests got a part of an object")]);
  });

  it.each([{}, { "catalog.chunk": "16B" }, { "isps.A.scheme": "optimal" }, { "isps.A.scheme": "federated" }])(
    "sends what no cache could serve to the origin, and stores none of it, with %j",
    async (set) => {
      const totals = await totalsOf(input("log-methods"), { "isps.A.demand.trace": "post.log", ...set });
      expect([totals.hitRatio, totals.transitBytes, totals.results.routers["A/r1"].entries]).toEqual([0, 2000, 0]);
      expect(totals.notes).toContain("50 requests (POST: 50)");
    },
  );
});

describe("ratings that are listed by user, over years", () => {
  it("are told the speed that they need, and then replayed in order of time", async () => {
    const error = await totalsOf(input("ratings-by-user")).catch((each) => each);
    const speed = Number(/set speed: (\d+) or more/.exec(error.message)[1]);
    expect((await totalsOf(input("ratings-by-user"), { "isps.A.demand.speed": speed })).hitRatio).toBe(40 / 50);
  });

  it("get a note under rate", async () => {
    expect((await totalsOf(input("ratings-by-user"), { "isps.A.demand.rate": 1 })).notes).toContain(
      "is not in order of time",
    );
  });

  it("are read with :: between their cells", async () => {
    expect((await totalsOf(input("ratings-dat"))).hitRatio).toBe(10 / 12);
  });
});

describe("a share as a cache's size", () => {
  const entries = async (set) => (await totalsOf(input("trace-share-size"), set)).results.routers["A/r1"].entries;

  it("is one of the trace's distinct objects, also in an event", async () => {
    expect(await entries()).toBe(2);
    expect(await entries({ events: [{ at: "1s", isp: "A", cache: { size: "25%" } }] })).toBe(5);
  });

  it("is one of their bytes where they have sizes", async () => {
    const trace = scratchFile("sizes.csv", "time,object,size\n0,big,960\n1,big,960\n2,a,10\n3,b,10\n4,c,10\n5,d,10\n");
    expect(await entries({ "isps.A.demand.trace": trace, "isps.A.cache.size": "3%" })).toBe(3);
  });
});

it("the scenario that is kept with the results finds a pattern, a list and a table of clients", async () => {
  const out = scratch();
  const clients = scratchFile("clients.csv", "subnet,router\n10.0.0.0/8,r1\n");
  const set = { "isps.A.demand.trace": ["par*.log", "post.log"], "isps.A.demand.clients": clients };
  const first = await totalsOf(input("log-methods"), set, { out, report: false });
  expect(first.requests).toBe(100);
  expect((await totalsOf(join(out, "scenario.resolved.yaml"))).results).toEqual(
    JSON.parse(readFileSync(join(out, "results.json"), "utf8")),
  );
});
