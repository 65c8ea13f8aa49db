// What holds for both of the schemes that have partners.
import { describe, expect, test } from "vitest";
import { run } from "../../../../dist/index.js";
import { simulate } from "../../../support/simulate.js";
import { peers } from "./federated/harness.js";

const settings = {
  sharing: { "defaults.cache.replacement": "lfu", "defaults.cache.size": 40, "catalog.objects": 3000 },
  federated: {},
};

describe.each(Object.entries(settings))("under %s", (type, set) => {
  test("with one ISP at half the demand and balance: volume, the bytes each way are within a tenth", async () => {
    const scenario = peers(["AB"], { type, balance: "volume" }, { run: { duration: "60s", warmup: "20s" } });
    const sizes = { type: "uniform", min: 100, max: "5kB" };
    const { peerings, totals } = await simulate(scenario, {
      set: { ...set, "isps.A.demand": { rate: 50 }, "catalog.size": sizes },
    });
    const [{ bytesToA, bytesToB, byteImbalance }] = peerings;
    expect(byteImbalance).toBe(Math.abs(bytesToA - bytesToB) / Math.max(bytesToA, bytesToB));
    expect([byteImbalance < 0.1, totals.peeringBytes > 0.1 * totals.deliveredBytes]).toEqual([true, true]);
  });

  test("making or ending an agreement leaves the ISP's other agreements and its tables alone", async () => {
    // C asks for nothing and so has nothing, so whether B has it for a partner changes nothing else.
    const scenario = peers(["AB", "BC"], { type }, { run: { duration: "20s", warmup: "8s" } });
    scenario.isps.C.demand = "none";
    scenario.links[1].peers[0] = "B/r3";
    const events = [
      ["10s", ["A"]],
      ["14s", ["A", "C"]],
    ].map(([at, partners]) => ({ at, isp: "B", scheme: { type, partners } }));
    const [steady, changing] = [await simulate(scenario, { set }), await simulate({ ...scenario, events }, { set })];
    expect(changing.isps.A).toEqual(steady.isps.A);
    expect(changing.isps.B.transitBytes).toBe(steady.isps.B.transitBytes);
    expect(changing.isps.B.control[type === "sharing" ? "goodbye" : "end"].messages).toBe(1);
    expect(changing.isps.C.control.acceptance.messages).toBe(1);
  });

  test("a change of another parameter still starts the scheme afresh", async () => {
    const events = [{ at: "2s", isp: "B", scheme: { type, maxImbalance: 0.1 } }];
    const { isps } = await simulate(peers(["AB"], { type }, { events, run: { duration: "3s", warmup: "1s" } }), {
      set,
    });
    expect(isps.B.control.proposal.messages).toBe(1);
  });
});

test("merged acknowledgements take one packet for each link of the tree, and make no lookup stale", async () => {
  const under = async (acknowledgements) => {
    const scenario = peers(["AB"], { type: "sharing", acknowledgements }, { run: { duration: "3s" } });
    // Narrow links and equal paths, on which an acknowledgement could overtake an Interest.
    const topology = { type: "grid", routers: 9, bandwidth: "10Mbps" };
    return (
      await simulate(scenario, {
        set: { "defaults.topology": topology, "defaults.cache.size": 10, "catalog.objects": 300 },
      })
    ).totals;
  };
  const [each, merged] = [await under("each"), await under("merged")];
  const { messages, packets } = merged.control.acknowledgement;
  expect([packets, packets % 8, merged.counters.staleLookups]).toEqual([messages, 0, 0]);
  // In a grid of 3 by 3, two routers are 2 links apart on average.
  expect(packets / each.control.acknowledgement.packets).toSatisfy((share) => share > 0.4 && share < 0.6);
  expect(merged.hitRatio).toBeCloseTo(each.hitRatio, 1);
});

test("a note tells when sharing's control traffic passes 5% of the bytes delivered", async () => {
  const notesFor = async (size) => {
    const scenario = peers(["AB"], { type: "sharing" }, { run: { duration: "2s" } });
    return (await run(scenario, { agents: 0, set: { "catalog.size": size } })).warnings.join();
  };
  expect(await notesFor("1kB")).toMatch(
    /Control traffic came to \d+% of the bytes delivered. To reduce it, .* federated/,
  );
  expect(await notesFor("1MB")).not.toContain("Control traffic");
});
