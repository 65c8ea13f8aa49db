import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../../dist/index.js";
import { cli } from "../support/cli.js";
import { recorded } from "../support/records.js";
import { scratch, scratchFile, trace } from "../support/scratch.js";
import { line, simulate } from "../support/simulate.js";
import { operatorFile, simulateWithOperators } from "./private-harness.js";

/** r1 and r2 are 10 ms apart, and the origin is 50 ms beyond r2, which has one slot. */
const twoRouters = (rest = {}) =>
  line(2, { demand: trace("0 r1 /a", "0.005 r2 /a", "1 r1 /a", "2 r1 /b"), cache: { size: 1, at: ["r2"] } }, rest);
const brief = (rows, ...columns) =>
  rows.map((row) =>
    columns
      .map((column) => row[column])
      .filter((cell) => cell !== "")
      .join(" "),
  );

test("requests say who answered, and packets can be narrowed to an object, a router and a span", async () => {
  const { rows } = await recorded(twoRouters());
  expect(brief(rows("requests"), "router", "object", "outcome", "source", "delayNs", "hops")).toEqual([
    "A/r1 /a aggregated origin 115000000 1",
    "A/r2 /a originFetch origin 100000000 1",
    "A/r1 /a cacheHit A/r2 20000000 1",
    "A/r1 /b originFetch origin 120000000 2",
  ]);
  expect(brief(rows("stores"), "router", "object", "bytes")).toEqual(["A/r2 /b 1000"]);
  const narrow = { kinds: ["packets"], objects: ["/a"], routers: ["A/r2"], fromSeconds: 0.01, untilSeconds: 3 };
  expect(
    brief((await recorded(twoRouters(), narrow)).rows("packets"), "timeNs", "action", "packet", "detail", "peer"),
  ).toEqual([
    "10000000 arrive interest A/r1",
    "10000000 miss interest",
    "10000000 wait interest",
    "105000000 arrive data originFetch origin",
    "105000000 store data",
    "105000000 send data originFetch consumer",
    "105000000 send data aggregated A/r1",
    "1010000000 arrive interest A/r1",
    "1010000000 hit interest",
    "1010000000 send data cacheHit A/r1",
    "2110000000 evict data",
  ]);
});

test("time series have a row for every interval, with the PIT at its end and the longest wait in it", async () => {
  // Each Data takes 100 ms to send, so the third waits for 200 ms.
  const isp = {
    demand: trace("0 r1 a", "0 r1 b", "0 r1 c", "1 r1 d"),
    transit: { at: "r1", delay: "10ms", bandwidth: "80kbps" },
  };
  const scenario = line(1, isp, { forwarding: { interestSize: 0 } });
  const { rows, out } = await recorded(scenario, { kinds: ["routers", "links"], everySeconds: 0.25 }, { report: true });
  expect(brief(rows("routers"), "toSeconds", "requests", "pitEntries")).toEqual([
    "0.25 3 1",
    "0.5 0 0",
    "0.75 0 0",
    "1 0 0",
    "1.25 1 0",
  ]);
  const fromOrigin = rows("links").filter(({ from }) => from === "origin");
  expect(brief(fromOrigin, "loadBps", "peakQueueMs")).toEqual(["96000 200", "0 0", "0 0", "0 0", "32000 0"]);
  expect(readdirSync(join(out, "plots"))).toEqual(
    expect.arrayContaining(["pit-entries.svg", "link-load.svg", "link-queues.svg"]),
  );
  const later = await recorded(scenario, {
    kinds: ["routers"],
    everySeconds: 0.5,
    fromSeconds: 0.1,
    untilSeconds: 0.6,
  });
  expect(brief(later.rows("routers"), "fromSeconds", "requests", "pitEntries")).toEqual(["0.1 0 0"]);
});

test("agent processes give the same files, and leave nothing else behind", async () => {
  const [alone, out] = [await recorded(twoRouters()), scratch()];
  await run(twoRouters(), { agents: 2, out, record: { kinds: ["all"] }, report: false });
  const kinds = readdirSync(join(out, "records")).map((file) => file.replace(".csv", ""));
  expect(kinds.map((kind) => readFileSync(join(out, "records", `${kind}.csv`), "utf8"))).toEqual(kinds.map(alone.text));
  expect([kinds.length, existsSync(join(out, "checkpoints"))]).toEqual([5, false]);
});

test("a later run removes an earlier one's records, but not one that it reads, nor a user's file", async () => {
  const { out, path } = await recorded(twoRouters());
  writeFileSync(path("stores"), "mine");
  const replay = line(2, { demand: { trace: path("requests") } });
  await simulate(replay, { out, report: false });
  expect(readdirSync(join(out, "records"))).toEqual(["requests.csv", "stores.csv"]);
  await expect(simulate(replay, { out, record: { kinds: ["requests"] } })).rejects.toThrow("is an input of this run");
  await expect(simulate(replay, { out, record: { kinds: ["stores"] } })).rejects.toThrow("is not from an earlier run");
});

test("an id that a spreadsheet has rounded is refused", async () => {
  const { text } = await recorded(twoRouters(), { kinds: ["requests"] });
  const rounded = scratchFile("requests.csv", text("requests").replace(/\d{16}(,1000\n)/, "4.5036E+15$1"));
  await expect(simulate(line(2, { demand: { trace: rounded } }))).rejects.toThrow("A spreadsheet rounds long ids");
});

test.each([
  [{ kinds: ["packet"] }, 'unknown kind "packet". Did you mean "packets"?'],
  [{ kinds: ["all"], routers: ["A/r3"] }, 'no router or ISP "A/r3"'],
  [{ kinds: ["all"], fromSeconds: 2, untilSeconds: 1 }, "must end after it starts"],
  [{ kinds: ["links"], everySeconds: 1e-9 }, "too many intervals"],
])("%j is refused", async (record, message) => {
  await expect(recorded(twoRouters(), record)).rejects.toThrow(message);
});

test("a private ISP records nothing, even if it is asked to", async () => {
  const scenario = {
    isps: {
      A: { topology: { type: "line", routers: 1 }, demand: trace("0 r1 a") },
      B: { private: { borders: ["r1"] } },
    },
    links: [{ customer: "A/r1", provider: "B/r1", delay: "1ms" }],
  };
  const file = operatorFile({ topology: { type: "line", routers: 2 }, transit: { at: "r2", delay: "1ms" } });
  const recording = {
    kinds: ["requests", "packets"],
    firstRouter: [0, 1],
    privateIsps: [1],
    groups: [],
    fromNs: 0,
    untilNs: 1e9,
  };
  const rows = [];
  const onRows = ({ shares }, { kind, values }) =>
    rows.push([shares[0].isp.name, kind, values.at(kind === "requests" ? -2 : -1)]);
  await simulateWithOperators(scenario, { B: file }, undefined, { recording, onRows });
  // The last field but one of a request is its source, and -3 stands for the ISP of index 1.
  expect(rows).toEqual([
    ["A", "packets", 1],
    ["A", "requests", -3],
  ]);
});

describe("explain", () => {
  const explained = async (scenario, ...flags) => {
    const { stdout, stderr } = await cli("explain", scratchFile("s.json", JSON.stringify(scenario)), ...flags);
    return (stdout || stderr)
      .trim()
      .split(/\n+/)
      .map((text) => text.replace(/ +/g, " "));
  };

  test("tells of a request that waits for another's Data", async () => {
    expect(await explained(twoRouters())).toEqual([
      'At 0 s, a consumer at A/r1 asks for object "/a" (1 kB).',
      "+0 s A/r1 The consumer asks. It goes on to A/r2.",
      "+10 ms A/r2 The Interest arrives from A/r1. Not in this cache. It waits in the PIT.",
      "+105 ms A/r2 The Data arrives from the origin, over transit. It is stored here. The Data, fetched for another request, goes to A/r1.",
      "+115 ms A/r1 The Data arrives from A/r2. The Data, fetched for another request, goes to the consumer.",
      "Answered with Data from the origin that was already on its way, in 115 ms.",
    ]);
  });

  test("tells where a request that fails was lost, in each try", async () => {
    const rest = {
      events: [{ at: "1.5s", down: ["A/r1", "A/r2"] }],
      forwarding: { convergence: "1h" },
      transfer: { tries: 2 },
    };
    expect((await explained(twoRouters(rest), "--outcome", "failed")).slice(1)).toEqual([
      "+0 s A/r1 The consumer asks. The Interest is dropped between here and A/r2, as the link is down.",
      "+4 s A/r1 The Interest expires.",
      "+4 s A/r1 The consumer asks again. The Interest is dropped between here and A/r2, as the link is down.",
      "+8 s A/r1 The Interest expires.",
      "The request fails after 2 tries: no Data came in time.",
    ]);
  });

  test("says when no request fits", async () => {
    expect((await explained(twoRouters(), "--object", "/b", "--nth", "2")).join()).toContain("only 1 such request");
  });
});
