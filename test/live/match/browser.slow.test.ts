import { join as joinPath } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { startCli } from "../../support/cli.js";
import { scratch } from "../../support/scratch.js";
import { executablePath, PHONE, resultsOfReplay, withChromium } from "../chromium.js";
import { printedLinks } from "../harness.js";

describe.skipIf(!executablePath)("in Chromium", () => {
  const open = withChromium();

  test("three people join by the code, play against a bot to the end screen, and replay the download", async () => {
    const folder = scratch();
    // So slowly that the bot waits for these three, however busy the machine is.
    const run = startCli(["live", "match", "--agents", "2", "--speed", "0.01", "--out", joinPath(folder, "live")]);
    onTestFinished(() => void run.child.kill("SIGKILL"));
    const hostsLink = (await printedLinks(run)).Host;
    const host = await open(hostsLink, {}, "How to join");
    const enter = async (name, seat, screen) => {
      const page = await open(new URL(hostsLink).origin, screen, "");
      await page.getByLabel("Code").fill(await host.locator(".code").textContent());
      await page.getByLabel("Your name").fill(name);
      await page.getByRole("button", { name: "Join" }).click();
      await page.getByRole("listitem", { name: seat }).getByRole("button").click();
      await host.getByRole("listitem", { name: seat }).getByText(name).waitFor();
      return page;
    };
    const [phone, birch, cedar] = [
      await enter("One", "Alder", PHONE),
      await enter("Two", "Birch"),
      await enter("Three", "Cedar"),
    ];
    const press = (page, name) => page.getByRole("button", { name }).click();
    const fitsPhone = async () =>
      expect(await phone.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.viewport.width);
    await press(host, "Start");

    await phone.getByRole("button", { name: /^400 MB/ }).tap();
    const withBirch = phone.getByRole("region", { name: "Your neighbours" }).getByRole("listitem", { name: "Birch" });
    for (const name of ["Open lending", "Ask more", "Ask more", "Propose: Birch"])
      await withBirch.getByRole("button", { name }).tap();
    const fromAlder = birch.getByRole("region", { name: "Your neighbours" }).getByRole("listitem", { name: "Alder" });
    await fromAlder.getByText("They propose open lending, you pay $100").waitFor();
    expect(await fromAlder.locator(".estimate").textContent()).toMatch(
      /^Likely gain: you \+\$[\d,]+, they \+\$[\d,]+$/,
    );
    await press(birch, "Accept: Alder");
    await press(phone, "Propose: Dogwood");
    await press(cedar, /^No cache/);
    await cedar.getByText("A deal needs a cache on both sides.").first().waitFor();
    await fitsPhone();
    await host.getByLabel("Speed").selectOption("unpaced");

    await phone
      .getByRole("region", { name: "The winner" })
      .getByText(/full cooperation would have given the/)
      .waitFor();
    const decisions = phone.getByRole("region", { name: "What each decision gained" });
    await decisions.locator(".gain").nth(2).waitFor();
    expect(await decisions.locator("li > span").allTextContents()).toEqual([
      "Alder changes its cache to 400 MB.",
      "Birch and Alder agree on open lending, for which Birch pays $100 a month.",
      "Dogwood and Alder agree on an even swap.",
    ]);
    await fitsPhone();
    const shown = await birch.locator(".final .score").allTextContents();
    const headline = await cedar.getByRole("region", { name: "The winner" }).getByRole("heading").textContent();
    const { scores, winners } = (await resultsOfReplay(phone, run, folder)).match;
    const ranked = Object.values(scores)
      .map(({ score }) => score)
      .sort((a, b) => b - a);
    expect(shown).toEqual(
      ranked.map((score) => `${score < 0 ? "−" : ""}$${Math.round(Math.abs(score)).toLocaleString("en")}`),
    );
    expect(headline).toBe(`${winners[0]} wins, with ${shown[0]}`);
    expect(scores.Birch.fees).toBeGreaterThan(80);
    expect(scores.Cedar.score).toBe(ranked.at(-1));
  });
});
