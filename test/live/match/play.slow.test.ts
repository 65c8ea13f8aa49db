import { expect, test } from "vitest";
import { parse } from "yaml";
import { prepare } from "../../../api/running/prepare.js";
import { batchesOf } from "../../../coordinator/live/match/review.js";
import { Session } from "../../../coordinator/live/session.js";
import { toJson } from "../../../coordinator/results/output/json.js";
import { live } from "../../../index.js";
import { simulate } from "../../support/simulate.js";
import { join, start, until } from "../harness.js";
import { buy, offer, paused, refuse, shortened } from "./harness.js";

test("a deal is made only on the terms that were proposed, and the end screen judges each decision", async () => {
  const { host, act, dealings, player, play, judged } = await paused(shortened(8));
  await act(offer(0, 1, "open", 100));
  expect(dealings(1, 0).proposal).toEqual({ isOwn: false, terms: { lending: "open", fee: -100 } });
  await act(offer(1, 0, "open", -150));
  expect(dealings(0, 1)).toMatchObject({ proposal: { isOwn: false, terms: { fee: 150 } } });
  expect(dealings(0, 1).deal).toBeUndefined();
  await host.command(offer(0, 1, "open", 150));
  await host.command(offer(2, 3));
  await host.command(refuse(3, 2));
  await expect(host.command(refuse(3, 2))).rejects.toThrow("Dogwood has no deal with Cedar.");
  await expect(host.command(offer(0, 2))).rejects.toThrow("not a peer");
  await expect(host.command(buy(0, "3GB"))).rejects.toThrow("Choose the size from: 0, 100 MB");
  await expect(host.command({ ...buy(0, "lfu"), key: "replacement" })).rejects.toThrow("only the cache's size");
  await expect(host.ask("verdicts", 0)).rejects.toThrow("only when a match is over");
  await act(buy(2, "400 MB"));
  expect(dealings(1, 0).deal).toEqual({ lending: "open", fee: -150 });
  expect(player(2)).toMatchObject({ size: 3, offers: { 3: { price: 1400, worth: 0 } } });

  const results = await play();
  const { Alder, Birch, Cedar } = results.match.scores;
  expect([Alder.fees, Birch.fees, Cedar.caches]).toEqual([150, -150, 1400]);
  expect(results.isps.Cedar.peeringBytes).toBe(0);
  // The last frame lacks only the packets that were still in flight.
  expect(Math.abs(host.frame.scores[0].score - Alder.score)).toBeLessThan(100);
  const replay = parse((await host.ask("download", "scenario")).text);
  expect(toJson(await simulate(replay))).toBe(toJson(results));

  const outcome = await judged();
  const scoresWith = async (events) =>
    Object.values((await simulate({ ...replay, events })).match.scores).map(({ score }) => score);
  const purchase = replay.events.filter(({ cache }) => cache);
  const [undealt, unbought] = [
    await scoresWith(purchase),
    await scoresWith(replay.events.filter(({ cache }) => !cache)),
  ];
  const gainsOf = async (isp) => (await host.ask("verdicts", isp)).map(({ gain }) => gain);
  expect(await gainsOf(0)).toEqual([Alder.score - undealt[0]]);
  expect(await gainsOf(1)).toEqual([Birch.score - undealt[1]]);
  expect(await gainsOf(2)).toEqual([Cedar.score - unbought[2]]);
  expect(await gainsOf(3)).toEqual([]);
  const scheme = { type: "federated", updateInterval: "500ms", openTo: "all" };
  const allShare = Object.keys(replay.isps).map((isp) => ({ at: 0, isp, scheme }));
  expect(outcome.cooperation).toEqual(await scoresWith([...allShare, ...purchase]));
});

test("giving up the cache ends the deals and their fees, and a host who finishes early stops the scores", async () => {
  const { host, act, dealings, finished } = await paused(shortened(100));
  for (const command of [offer(0, 1, "even", 500), offer(1, 0, "even", -500), offer(3, 0)]) await host.command(command);
  await act(buy(0, "0"));
  expect([dealings(1, 0), dealings(3, 0)]).toEqual([{ peer: 0 }, { peer: 0 }]);
  await expect(host.command(offer(1, 0))).rejects.toThrow("Alder has no cache to share.");
  for (const command of [buy(0, "200 MB"), offer(0, 3), offer(3, 0), { type: "step" }]) await host.command(command);
  await host.reach(6);
  await host.command({ type: "finish" });
  const { results } = await finished;
  expect(results.match.playedSeconds).toBe(1);
  expect(results.match.scores.Alder).toMatchObject({ income: 100, caches: 7, fees: 0 });
  expect(results.isps.Alder.peeringBytes).toBeGreaterThan(0);
});

test("a bot plays until someone takes its seat, meets a lopsided proposal with a fee, and hears of no surprise early", async () => {
  const surprises = [{ at: "17s", text: "Something happens." }];
  const run = await start("match", { speed: 5, set: shortened(100, { "match.surprises": surprises }) });
  const host = await run.as("Host");
  const ada = await join(run.door.url, { auth: { code: run.door.code, name: "Ada" } });
  const bots = () => host.board.match.players.map(({ isBot }) => isBot).join();
  await ada.ask("lobby", { type: "sit", isp: 1 });
  await host.command({ type: "play", isp: 3 });
  await until(() => bots() === "true,false,true,false");
  expect(JSON.stringify([ada.atlas, ada.board])).not.toContain("Something happens");

  await host.ask("lobby", { type: "start" });
  await expect(ada.command({ type: "play", isp: 0 })).rejects.toThrow("Only the host");
  await ada.command(offer(1, 0));
  await ada.command(offer(1, 2, "open", -5000));
  const dealings = (peer) => ada.board.match.players[1].dealings.find((each) => each.peer === peer);
  await until(() => dealings(0).deal && dealings(2).proposal?.isOwn === false);
  // The bot's terms halve the gain, to within a step of the fee.
  const { worth, proposal } = dealings(2);
  expect(Math.abs(worth.open[0] - proposal.terms.fee - (worth.open[1] + proposal.terms.fee))).toBeLessThan(100);
  await until(() => ada.feed.some(({ text, atNs }) => text === "In 10 s: Something happens." && atNs === 7e9));
  await host.ask("lobby", { type: "remove", member: ada.member.id });
  await until(() => bots() === "true,true,true,false");
});

test("one ISP cannot use up the moves of the others", async () => {
  const prepared = await prepare("match", { agents: 0, set: { "match.players": 32 } }, { isLive: true });
  const session = new Session(prepared, prepared.plans, prepared.registry, 1, true);
  const propose = (isp, fee) => session.command({ kind: "operator", isp }, offer(isp, isp + 1, "even", fee));
  // 5,000 actions among 32.
  for (let fee = 0; fee < 156; fee++) propose(0, fee);
  expect(() => propose(0, 200)).toThrow("at most 156 moves");
  expect(() => propose(1, 200)).not.toThrow();
});

test("decisions are judged together only if five peerings lie between them, and those of people first", () => {
  const isps = Array.from({ length: 12 }, (_, isp) => ({ peers: [(isp + 1) % 12, (isp + 11) % 12] }));
  const decisions = [{ isp: 0 }, { isp: 4 }, { isp: 5, peer: 6 }, { isp: 9 }, { isp: 0 }];
  const taken = decisions.map((decision, place) => ({ decision, place, isOfPeople: place === 4 }));
  expect(batchesOf(taken, { isps }).map((batch) => batch.map(({ place }) => place))).toEqual([[4, 2], [0], [1, 3]]);
});

test.each([
  [{ "defaults.scheme": "none" }, /defaults\.scheme: for ISP Alder: must be federated/],
  [{ "defaults.demand": { think: "1s" } }, /defaults\.demand: for ISP Alder: a live match can estimate only/],
  [{ "match.sizes": [0, 100, "1GB"] }, /match\.sizes: must count what all/],
  [{ "match.bots": [{ size: "300MB" }] }, /bots\[0\]\.size: is not on sale/],
])("a live match with %j is refused", async (set, message) => {
  await expect(live("match", { agents: 0, set })).rejects.toThrow(message);
});
