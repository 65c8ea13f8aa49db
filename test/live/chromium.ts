import { existsSync, readFileSync } from "node:fs";
import { delimiter, join as joinPath } from "node:path";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { cli } from "../support/cli.js";

export const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => joinPath(folder, name)))
  .find((path) => existsSync(path));
if (!executablePath) process.stderr.write("The live dashboard's browser tests are skipped: no chromium is on PATH.\n");

const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
export const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true, hasTouch: true };

/** Starts Chromium for the tests of the calling suite, and gives the function that opens a page. */
export function withChromium() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: QUIET });
  });
  afterAll(() => browser?.close());

  /** Any error, dialog, breach of the page's policy or request to another server fails the test. */
  return async function open(url, options = {}, region = "Scoreboard") {
    const page = await browser.newPage({ reducedMotion: "reduce", ...options });
    page.setDefaultTimeout(100_000);
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => faults.push(dialog.message()));
    page.on("console", (message) => /Security Policy|Trusted/.test(message.text()) && faults.push(message.text()));
    page.on(
      "request",
      (request) => new URL(request.url()).origin !== new URL(url).origin && faults.push(request.url()),
    );
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    if (region) await page.getByRole("region", { name: region }).waitFor();
    return page;
  };
}

/** Downloads the replay and ends the live run, whose `--out` is `live` in the folder. The replay must give the same bytes. */
export async function resultsOfReplay(page, run, folder) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Download replay" }).click(),
  ]);
  const replay = joinPath(folder, download.suggestedFilename());
  await download.saveAs(replay);
  run.child.kill("SIGINT");
  expect((await run.done).code).toBe(0);

  expect((await cli("run", replay, "--agents", "0", "--no-report", "--out", joinPath(folder, "again"))).code).toBe(0);
  const [first, second] = ["live", "again"].map((out) => readFileSync(joinPath(folder, out, "results.json"), "utf8"));
  expect(second).toBe(first);
  return JSON.parse(second);
}
