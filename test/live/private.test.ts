import { expect, onTestFinished, test } from "vitest";
import { stringify } from "yaml";
import { Watcher } from "../../agent/live/watcher.js";
import { Simulation } from "../../agent/simulation.js";
import { PrivateGate } from "../../api/operators/private-gate.js";
import { openPrivateIsp } from "../../api/operators/private-isp.js";
import { prepare } from "../../api/running/prepare.js";
import { isPrivate } from "../../shared/plan/agent-plan.js";
import { startCli } from "../support/cli.js";
import { scratch, scratchFile } from "../support/scratch.js";
import { join, printedLinks, twoPeers, until } from "./harness.js";

const sharing = { type: "sharing", offerShare: 0.1, offerTolerance: 0.02 };
const scenario = twoPeers({
  isps: { A: { scheme: { ...sharing, partners: "none" } }, B: { private: { borders: ["r3"] } } },
  run: { duration: "20s" },
});
const inside = stringify({
  topology: { links: [["r3", "hidden", "1ms"]] },
  cache: { size: 30 },
  scheme: sharing,
  demand: { at: "hidden", rate: 100 },
  transit: [{ at: "hidden", delay: "40ms" }],
});

test("a private ISP's view holds its totals and its links to other ISPs, whatever the coordinator asks for", async () => {
  const { plans, registry } = await prepare(scenario, {}, { hasGuests: true, isLive: true });
  const outline = plans.find(isPrivate);
  const isp = await openPrivateIsp(scratchFile("b.yaml", inside), outline, registry);
  const simulation = new Simulation(isp.plan, registry);
  const watcher = new Watcher(simulation);
  const { routers } = simulation.network;
  watcher.watch({
    routers: routers.map(({ index }) => ({ isp: 1, router: index })),
    followed: [],
  });
  await simulation.startSchemes(undefined);
  // It runs alone, so what it sends to its peer is never taken.
  simulation.run(1e9, 1e6);
  const views = [watcher.view(0)];
  expect(views[0].routers).toHaveLength(2);
  const gate = Object.assign(new PrivateGate(), { isp });
  const [view] = gate.toCoordinator({ type: "stopped", stop: { atNs: 1e9, views } }).stop.views;
  expect(view.isps[0].answered).toBeGreaterThan(50);
  expect(view).toMatchObject({ routers: [], followed: [], announcements: [] });
  expect([...view.ports]).toEqual([outline.shares[0].isp.borders.find(({ relation }) => relation === "peer").port]);
});

test("a private ISP's operator takes a seat in a live run, and the page gets only its outline and totals", async () => {
  const run = startCli([
    "live",
    scratchFile("s.yaml", stringify(scenario)),
    "--local",
    "all",
    "--paused",
    "--speed",
    "4",
  ]);
  onTestFinished(() => void run.child.kill("SIGKILL"));
  const links = await printedLinks(run);
  expect(Object.keys(links)).toEqual(["Host", "Operator of A", "Spectator"]);
  const [, token, url] = await until(() => /CACHEFED_TOKEN=(\S+) cachefed agent (\S+)/.exec(run.output.stdout));
  const options = { cwd: scratch({ "b.yaml": inside }), env: { ...process.env, CACHEFED_TOKEN: token } };
  const agent = startCli(["agent", url, "--isp", "b.yaml"], options);
  onTestFinished(() => void agent.child.kill("SIGKILL"));

  const host = await join(links.Host);
  await host.command({ type: "share", isp: 0, peer: 1, isWanted: true });
  await host.command({ type: "step" });
  await host.reach(4);
  const { atlas, board, frame, feed } = host;
  expect(atlas.isps[1]).toMatchObject({ isPrivate: true, routers: [{ name: "r3" }] });
  expect(board.isps[1]).toBeNull();
  // 100 requests a second for 1 MB each.
  expect(frame.isps[1].deliveredBps / 800e6).toBeCloseTo(1, 0);
  expect(frame.loads[2 * atlas.links.findIndex(({ kind, from }) => kind === "transit" && from.isp === 1)]).not.toBe(
    "a",
  );
  expect(frame.peerings[0].toABps).toBeGreaterThan(0);
  expect(JSON.stringify([atlas, board, frame, feed])).not.toContain("hidden");
  await expect(host.ask("inspect", { isp: 1, router: 0 })).rejects.toThrow(/B is private/);
  await expect(host.command({ type: "crowd", isp: 1 })).rejects.toThrow(/B is private/);

  run.child.kill("SIGINT");
  expect([(await run.done).code, (await agent.done).code]).toEqual([0, 0]);
});
