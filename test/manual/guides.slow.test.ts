import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { run } from "../../index.js";
import { join as enter, until } from "../live/harness.js";
import { blocksOf, follow } from "./follow.js";
import { read } from "./pages.js";

test("the README's result is what npm start prints, and its commands run its scenario", async () => {
  const [, ...blocks] = blocksOf("README.md");
  const start = JSON.parse(read("package.json")).scripts.start.replace("node dist/cli/main.js", "npx cachefed");
  const { folder } = await follow([{ language: "sh", code: `${start} --agents 0` }, ...blocks]);
  for (const file of ["out/results.json", "out/report.html", "grid/summary.csv"])
    expect(existsSync(join(folder, file)), file).toBe(true);
});

test("the guide to comparing a policy leads to a PDF that shows what it says, with no note on the way", async () => {
  const { folder, stderr } = await follow(blocksOf("docs/guides/policy.md"));
  expect(stderr).not.toContain("note:");
  const figure = (ending) => readFileSync(join(folder, `out/figures/hit-ratio.${ending}`), "latin1");
  expect(figure("pdf")).toMatch(/^%PDF.*FontFile2/s);

  const points = parse(figure("csv"), { columns: true, cast: true });
  const against = (other) =>
    [10, 30, 100].map((size) => {
      const [own, theirs] = ["repeated, times: 5", other].map((name) =>
        points.find((it) => it.series === name && it.x === size),
      );
      if (own.low > theirs.high) return "ahead";
      return own.high < theirs.low ? "behind" : "level";
    });
  expect([...against("LCE"), ...against("ProbCache")]).toEqual(Array(6).fill("ahead"));
  expect(against("LCD")).toEqual(["behind", "behind", "level"]);
});

test("the guide for an ISP leads from a log and a list of links to a scenario with the advice in it", async () => {
  const { folder, stdout } = await follow(blocksOf("docs/guides/isp.md"));
  // 3,000 requests of 2 GB a day, at 0.004.
  expect(stdout).toMatch(/^metro .* 720$/m);
  const json = (file) => JSON.parse(readFileSync(join(folder, file), "utf8"));
  const { results } = await run(join(folder, "today.yaml"), { agents: 0, set: json("advice/advice.json").best.set });
  expect(json("recommended/results.json")).toEqual(results);
});

test("the guide for a class leads through two matches to a replay with the same scores", async () => {
  const players = [];
  const { folder } = await follow(blocksOf("docs/guides/class.md"), async (link) => {
    const local = Object.assign(new URL(link), { hostname: "127.0.0.1" }).href;
    const host = await enter(local);
    players.push(host.atlas.isps.length);
    const student = await enter(local, { auth: { code: host.door.code, name: "One" } });
    await student.ask("lobby", { type: "sit", isp: 1 });
    await host.ask("lobby", { type: "start" });
    await student.command({ type: "equip", isp: 1, key: "size", value: "800 MB" });
    await host.command({ type: "speed", speed: 20 });
    await host.reach(20);
    await host.command({ type: "finish" });
    await until(() => student.board.match.outcome);
  });
  expect(players).toEqual([4, 30]);
  const [played, again] = ["class", "again"].map((out) => readFileSync(join(folder, out, "results.json"), "utf8"));
  expect(again).toBe(played);
  const { Alder, Birch } = JSON.parse(again).match.scores;
  expect(Birch.caches).toBeGreaterThan(2 * Alder.caches);
});
