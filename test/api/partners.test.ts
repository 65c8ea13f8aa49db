// A user's scheme that declares that it takes partners, in the places that set them.
import { expect, test } from "vitest";
import { advise, check } from "../../dist/index.js";
import { start, until } from "../live/harness.js";
import { scratchFile } from "../support/scratch.js";

const source = (partners) => `
import { defineScheme, Route, z } from "cachefed";

export default defineScheme({
  name: "ask-first",
  takesPartners: true,
  parameters: z.object({ partners: ${partners} }),
  usesPeering: ({ partners }) => partners !== "none",
  refuse: (_, { placements }) => placements.includes("lcd") && "wants a copy of everything.",
  create({ partners }, { isp }) {
    const border = isp.borders.findIndex(({ neighbourName }) => [partners].flat().includes(neighbourName));
    return { route: () => (border < 0 ? Route.direct : Route.across(border)), mayLend: () => border >= 0 };
  },
});`;
const plugins = [
  scratchFile("ask-first.mjs", source('z.union([z.literal("none"), z.array(z.string())]).default("none")')),
];

const peers = (ofB = {}) => ({
  catalog: { objects: 50, popularity: "uniform", size: "1GB" },
  defaults: {
    topology: { type: "line", routers: 1 },
    cache: { size: "20GB", replacement: "fifo" },
    demand: { rate: 50 },
    transit: [{ at: "r1", delay: "10ms", price: { perGB: 1e-5 } }],
  },
  isps: { A: { scheme: "ask-first" }, B: ofB },
  links: [{ peers: ["A/r1", "B/r1"], delay: "1ms" }],
  run: { duration: "20s" },
});

test("the live page's button shares under it", async () => {
  const run = await start(peers(), { plugins, paused: true, speed: "unpaced" });
  const host = await run.as("Host");
  expect(host.board.isps[0]).toMatchObject({ scheme: "ask-first", partners: [] });
  await host.command({ type: "share", isp: 0, peer: 1, isWanted: true });
  await host.command({ type: "share", isp: 1, peer: 0, isWanted: true });
  await until(() => host.board.isps[1].partners.length > 0);
  expect(host.board.isps).toMatchObject([1, 0].map((peer) => ({ scheme: "ask-first", partners: [peer] })));
  await host.command({ type: "pause", isPaused: false });
  const { isps } = (await run.finished).results;
  expect(Math.min(isps.A.peeringBytes, isps.B.peeringBytes)).toBeGreaterThan(50e9);
});

test("advice proposes it to a peer", async () => {
  const { best } = await advise(peers(), { isp: "A", vary: ["partners"], plugins, jobs: 1 });
  expect(best.set).toEqual({
    "isps.A.scheme": { type: "ask-first", partners: ["B"] },
    "isps.B.scheme": { type: "ask-first", partners: ["A"] },
  });
});

test("but not to one in which it refuses to run", async () => {
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  const scenario = peers({ cache: { placement: "lcd" } });
  const { best } = await advise(scenario, { isp: "A", vary: ["partners"], plugins, jobs: 1, onWarning });
  expect(best.set).toEqual({});
  expect(warnings).toContain(
    "Sharing with B under ask-first was not tried: there, ask-first wants a copy of everything.",
  );
});

test("a scheme that declares it without the parameter is refused", async () => {
  await expect(
    check(peers(), { plugins: [scratchFile("wrong.mjs", source("z.number().default(1)"))] }),
  ).rejects.toThrow('wrong.mjs: the scheme "ask-first" has takesPartners, so it needs a parameter "partners"');
});
