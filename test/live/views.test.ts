import { expect, test } from "vitest";
import { Feed } from "../../coordinator/live/feed.js";
import { trace } from "../support/scratch.js";
import { start, twoPeers, until } from "./harness.js";

const story = ({ steps }, { isps }) =>
  steps.map(({ at, afterNs }) => `${isps[at.isp].name}/${isps[at.isp].routers[at.router].name} ${afterNs / 1e6}`);

test("the figures are those of a worked example", async () => {
  // Without caches, 100 requests a second for 1 MB each are 800 Mbps, and 259,200 GB in 30 days.
  const demand = { at: "r3", rate: 100, arrivals: "constant" };
  const run = await start(
    twoPeers({
      catalog: { objects: 1e9, popularity: "uniform", size: "1MB" },
      isps: {
        A: { cache: "none", demand },
        B: { cache: "none", demand, transit: [{ at: "r3", delay: "5ms", price: { perMbps: 2 } }] },
      },
      run: { warmup: "1s" },
    }),
    { speed: 20 },
  );
  const watcher = await run.as("Spectator");
  await watcher.reach(20);
  const { frame, atlas } = watcher;
  const [a, b] = frame.isps;
  expect(a).toMatchObject({ hitRatio: 0, delayMs: 2 * (1 + 1 + 40), peeringBps: 0 });
  expect(a.transitBps / 800e6).toBeCloseTo(1, 1);
  expect(a.bill / (259_200 * 0.02)).toBeCloseTo(1, 1);
  expect(b.bill / (800 * 2)).toBeCloseTo(1, 1);
  const flowing = atlas.links.flatMap(({ kind, from }, link) =>
    [0, 1].flatMap((way) => (frame.loads[2 * link + way] === "a" ? [] : `${from.isp} ${kind} ${["in", "out"][way]}`)),
  );
  expect(flowing).toEqual(["0 internal out", "0 internal out", "0 transit in", "1 transit in"]);
});

test("a request is followed hop by hop, through another agent and back", async () => {
  const run = await start(
    twoPeers({
      isps: {
        A: { transit: "none", demand: trace("0.5 r2 x", "1.2 r1 x", "2.2 r1 y", "2.21 r2 y", "99 r1 z") },
        B: { demand: "none" },
      },
      links: [{ customer: "A/r3", provider: "B/r2", delay: "10ms" }],
    }),
    { agents: 2, paused: true },
  );
  const host = await run.as("Host");
  const followNext = async (router) => {
    const journey = host.ask("follow", { isp: 0, router });
    await host.ask("inspect", { isp: 0, router });
    const second = host.frame.atNs / 1e9 + 1;
    await host.command({ type: "step" });
    await host.reach(second);
    return journey;
  };

  const bought = await followNext(1);
  expect(story(bought, host.atlas).join(", ")).toBe(
    "A/r2 0, A/r3 1, B/r2 11, B/r1 12, B/r1 92, B/r2 93, A/r3 103, A/r2 104",
  );
  expect(bought.summary).toBe("Answered from the Internet, over paid transit, in 104 ms.");
  expect((await followNext(0)).summary).toBe("Answered from the cache of A/r2, in 2 ms.");
  expect((await followNext(1)).summary).toBe(
    "Answered with Data from the Internet that was already on its way, in 95 ms.",
  );
  await expect(host.ask("follow", { isp: 1, router: 0 })).rejects.toThrow(/has no users/);
  expect(host.atlas.agents.map(({ lookaheadNs }) => lookaheadNs)).toEqual([10e6, 10e6]);
});

test("a followed request that fails says so", async () => {
  const isps = { A: { demand: trace("0.5 r2 x", "99 r1 z") }, B: { demand: "none" } };
  const run = await start(twoPeers({ isps, events: [{ at: "0s", down: { transit: "A" } }] }), { paused: true });
  const host = await run.as("Host");
  const journey = host.ask("follow", { isp: 0, router: 1 });
  await host.ask("inspect", { isp: 0, router: 1 });
  await host.command({ type: "pause", isPaused: false });
  expect((await journey).summary).toBe("The request fails: no Data came in time.");
});

test("a router shows its store, its PIT and its sharing table while the run is paused", async () => {
  const demand = trace("0 r3 x 700", "0.99 r3 y 900", "0.995 r3 y 900", "99 r3 z 100");
  const scheme = { type: "sharing", partners: "none" };
  const run = await start(twoPeers({ isps: { A: { demand, scheme, cache: { at: "r3" } }, B: {} } }), { paused: true });
  const host = await run.as("Host");
  await host.command({ type: "step" });
  await host.reach(1);
  const { store, pit } = await host.ask("inspect", { isp: 0, router: 2 });
  expect(store).toMatchObject({ size: 1, used: 1, capacity: 30, rows: [{ sizeBytes: 700 }] });
  expect(pit).toMatchObject({ size: 1, rows: [{ waiting: 2 }] });
  const { sharing } = await host.ask("inspect", { isp: 0, router: 0 });
  expect(sharing).toEqual({ size: 1, rows: [{ name: store.rows[0].name, at: "A/r3" }] });
  expect(host.frame.atNs).toBe(1e9);
});

test("a late joiner gets the present state with its welcome", async () => {
  const run = await start(twoPeers(), { speed: 10 });
  const host = await run.as("Host");
  await host.command({ type: "share", isp: 0, peer: 1, isWanted: true });
  await host.command({ type: "cut", link: 0, isDown: true });
  await until(() => host.frame?.point);
  await host.command({ type: "pause", isPaused: true });
  const late = await run.as("Spectator");
  expect(late.board).toMatchObject({ phase: "paused", downLinks: [0], isps: [{ partners: [1] }, { partners: [] }] });
  expect(late.frame.atNs).toBeGreaterThan(0);
  expect(late.history.length).toBeGreaterThan(0);
  expect(late.feed.map(({ text }) => text)).toContain("A asks to share with B.");
  expect(late.invitations).toBeUndefined();
});

test("chance is not shown as a saving, and a real change is", async () => {
  const scenario = twoPeers({ run: { warmup: "20s" }, links: [], isps: { A: {}, B: {}, C: {}, D: {}, E: {}, F: {} } });
  scenario.defaults.demand.rate = 5;
  scenario.events = [{ at: "30s", isp: "A", cache: { size: 290 } }];
  const watcher = await (await start(scenario, { speed: 25 })).as("Spectator");
  const ofOthers = new Set();
  watcher.socket.on("frame", ({ isps }) => isps.slice(1).map(({ saving }) => ofOthers.add(saving)));
  await watcher.reach(80);
  expect([[...ofOthers], watcher.frame.isps[0].saving > 0.5]).toEqual([[0], true]);
});

test("a cut link shows no traffic after 1.5 s, its failures are no saving, and a provider's sales are known", async () => {
  const demand = { at: "r3", rate: 100, arrivals: "constant" };
  const scenario = twoPeers({
    catalog: { objects: 1e9, popularity: "uniform", size: "1MB" },
    isps: { A: { demand, transit: "none" }, B: { demand } },
    links: [{ customer: "A/r3", provider: "B/r2", delay: "10ms", price: { perGB: 0.1 } }],
    forwarding: { convergence: 0 },
    events: [{ at: "5s", down: ["A/r3", "B/r2"] }],
  });
  const host = await (await start(scenario, { speed: 4, paused: true })).as("Host");
  await host.command({ type: "step" });
  await host.reach(4);
  expect(host.frame.isps[1].soldBps / 800e6).toBeCloseTo(1, 1);
  await host.command({ type: "step" });
  await host.reach(8);
  expect(host.frame.isps).toMatchObject([
    { transitBps: 0, bill: 0, failedRatio: 1, saving: 0 },
    { soldBps: 0, saving: 0 },
  ]);
  expect(host.frame.saving).toBe(0);
});

test("what a scheme repeats is one line of the feed, until someone acts", () => {
  const feed = new Feed();
  const offer = (seconds, items) => ({
    atNs: seconds * 1e9,
    isp: 0,
    isAction: false,
    text: `A offers AS7 ${items} cached items.`,
  });
  feed.add([offer(1, 5), offer(2, 70), { ...offer(2, 5), text: "A offers AS8 5 cached items." }]);
  feed.add([offer(3, 9), { atNs: 4e9, isp: 0, isAction: true, text: "A acts." }, offer(5, 2), offer(21, 3)]);
  expect(feed.lines.map(({ text, times = 1 }) => `${times} ${text}`)).toEqual([
    "3 A offers AS7 9 cached items.",
    "1 A offers AS8 5 cached items.",
    "1 A acts.",
    "1 A offers AS7 2 cached items.",
    "1 A offers AS7 3 cached items.",
  ]);
});
