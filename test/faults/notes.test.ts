// Notes and refusals that must be given, and must be true.
import { describe, expect, test } from "vitest";
import { operatorFile } from "../api/private-harness.js";
import { read, scenarioFile, startAgent, startCoordinator } from "../net/harness.js";
import { scratch, trace } from "../support/scratch.js";
import { outcome, sample } from "./samples.js";

describe("a percentile price", () => {
  const notesWith = async (duration, interval) => {
    const set = {
      "run.duration": duration,
      "isps.A.transit[0].price": { perMbps: 1, interval },
      "isps.A.demand.rate": 1,
    };
    return (await outcome(sample("p95"), { set })).notes;
  };

  test("on a steady 800 Mbps for 10 s has a note with what is billed", async () => {
    const { totals, notes } = await outcome(sample("p95"), { set: { "run.duration": "10s" } });
    expect(totals.bill).toBe(1600);
    expect(notes).toMatch(
      /samples of 100 ms, where a provider takes 5 min.* pays for 1.6 Gbps on a link whose mean is \d+ Mbps/,
    );
  });

  test.each([
    ["499min", undefined, true],
    ["500min", undefined, false],
    ["4min", "5min", true],
    ["20min", "5min", false],
    ["20min", "1min", false],
    ["20min", "1s", true],
  ])("over %s with the interval %s has a note: %s", async (duration, interval, hasNote) => {
    expect((await notesWith(duration, interval)).includes("95th percentile")).toBe(hasNote);
  });
});

describe("producers with ranges", () => {
  const ranges = sample("trace-producer-ranges");

  test("cannot serve a trace, which is refused with that reason", async () => {
    await expect(outcome(ranges)).rejects.toThrow(
      /demand.trace: has no route to its objects.*even if those are digits/,
    );
  });

  test("get a note where transit serves the trace instead", async () => {
    const { totals, notes } = await outcome(ranges, { set: { "isps.A.transit": [{ at: "c", delay: "1ms" }] } });
    expect([totals.transitBytes, notes]).toEqual([2000, expect.stringContaining("asks no producer that has a range")]);
  });

  test("can be replaced by parts, as the message says", async () => {
    const producers = [1, 2].map((part) => ({ at: `p${part}`, objects: { part, of: 2 } }));
    const demand = trace(...Array.from({ length: 20 }, (_, at) => `${at} c ${at}`));
    const { totals, notes } = await outcome(ranges, {
      set: { "isps.A.producers": producers, "isps.A.demand": demand },
    });
    expect([totals.originFetches, notes]).toEqual([20, ""]);
  });
});

test("the remedy for a closed loop that cannot be changed works", async () => {
  await expect(outcome(sample("closed-loop-refusal"))).rejects.toThrow(
    "Remove its requests, and let its end or run.duration stop it.",
  );
  const { totals } = await outcome(sample("closed-loop-refusal"), { set: { "isps.A.demand.requests": null } });
  // A request and its thought take 30 ms for 1 s, and 40 ms for 4 s.
  expect(Math.abs(totals.requests - 133)).toBeLessThan(3);
});

test("a private operator gets the notes that its ISP gets in the open", async () => {
  const inside = {
    topology: { links: [{ from: "gw", to: "edge", delay: "1ms", loss: "10%" }] },
    cache: { size: 10_000 },
    demand: { at: "edge", think: "10ms", consumers: 50 },
  };
  const joint = {
    catalog: { objects: 100_000, popularity: { type: "zipf", alpha: 0.8 } },
    isps: {
      A: { topology: { type: "line", routers: 1 }, transit: [{ at: "r1", delay: "40ms" }] },
      B: { private: { borders: ["gw"] } },
    },
    links: [{ customer: "B/gw", provider: "A/r1", delay: "100ms" }],
    baseline: {},
    run: { duration: "5s", warmup: "1s" },
  };
  const out = scratch();
  const coordinator = await startCoordinator(scenarioFile(joint), "--local", "A");
  const file = operatorFile({ ...inside, baseline: { "cache.size": 0 } });
  const { code, stderr } = await startAgent(coordinator.seats[0], "--isp", file, "--out", out).done;
  const { notes } = await outcome({
    ...joint,
    isps: { ...joint.isps, B: inside },
    baseline: { "isps.B.cache.size": 0 },
  });
  expect([code, notes.split("\n").length]).toEqual([0, 3]);
  for (const note of notes.split("\n")) {
    expect(stderr).toContain(note);
    expect(read(out, "report.html")).toContain(note.slice(0, 40));
  }
  const { stdout, stderr: ofCoordinator } = await coordinator.done;
  expect(ofCoordinator).not.toContain("edge");
  const { token, url } = coordinator.seats[0];
  expect(stdout).toContain(`$env:CACHEFED_TOKEN = '${token}'; cachefed agent ${url} --isp FILE`);
  expect(stdout).toContain(`set "CACHEFED_TOKEN=${token}" && cachefed agent ${url} --isp FILE`);
});
