import { join as joinPath } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { startCli } from "../support/cli.js";
import { scratch } from "../support/scratch.js";
import { executablePath, PHONE, resultsOfReplay, withChromium } from "./chromium.js";
import { join, printedLinks, start, twoPeers, until } from "./harness.js";

describe.skipIf(!executablePath)("in Chromium", () => {
  const open = withChromium();

  async function transitGbps(page, isp) {
    const text = await page.getByRole("listitem", { name: isp, exact: true }).locator(".transit-rate").textContent();
    const [amount, unit] = text.split(" ");
    return Number(amount) * { Gbps: 1, Mbps: 1e-3 }[unit];
  }

  /** Sends a command for which the page has no button, with the page's own token, as socket.io would. */
  function sendByHand(page, command) {
    return page.evaluate(
      (command) =>
        new Promise((resolve) => {
          const socket = new WebSocket(`ws://${location.host}/socket.io/?EIO=4&transport=websocket`);
          socket.onmessage = ({ data }) => {
            if (data.startsWith("0")) socket.send(`40${JSON.stringify({ token: location.hash.slice(1) })}`);
            else if (data.startsWith("40")) socket.send(`421${JSON.stringify(["command", command])}`);
            else if (data.startsWith("431")) resolve(JSON.parse(data.slice(3))[0]);
          };
        }),
      command,
    );
  }

  test("two operators agree to share, everyone sees transit fall, and the download replays it", async () => {
    const folder = scratch();
    const run = startCli([
      "live",
      "demo",
      "--agents",
      "2",
      "--paused",
      "--speed",
      "5",
      "--out",
      joinPath(folder, "live"),
    ]);
    onTestFinished(() => void run.child.kill("SIGKILL"));
    const links = await printedLinks(run);
    const pages = await Promise.all(
      ["Operator of North", "Operator of East", "Spectator"].map((who) => open(links[who])),
    );
    const [north, east, spectator] = pages;
    const host = await join(links.Host);
    await host.reach(10);
    await host.command({ type: "step" });
    await host.reach(15);
    const rates = () => Promise.all(pages.flatMap((page) => ["North", "East"].map((isp) => transitGbps(page, isp))));
    for (const page of pages) await page.getByText("0:15.0").first().waitFor();
    const before = await rates();
    // North's 14 routers each ask for 2 MB 50 times a second, which is 11.2 Gbps, and its caches hold about half.
    expect(before[0]).toBeGreaterThan(4);
    expect(before[0]).toBeLessThan(8);

    const forNorth = { type: "share", isp: 0, peer: 1, isWanted: true };
    expect((await sendByHand(spectator, forNorth)).refusal).toMatch(/Spectators only watch/);
    expect((await sendByHand(east, forNorth)).refusal).toBe("You operate East, and no other ISP.");
    expect(await spectator.getByRole("button", { name: /sharing with/ }).count()).toBe(0);

    await north.getByRole("button", { name: "Propose sharing with East" }).click();
    await east.getByRole("button", { name: "Accept sharing with North" }).press("Enter");
    await spectator.getByText("East agrees to share with North.").waitFor();
    await host.command({ type: "pause", isPaused: false });
    await until(async () => (await rates()).every((rate, place) => rate < 0.8 * before[place]));
    await spectator
      .getByText(/takes the offer|refuses the offer/)
      .first()
      .waitFor();

    await host.command({ type: "finish" });
    await spectator.getByRole("button", { name: "Download results" }).waitFor();
    const { isps } = await resultsOfReplay(spectator, run, folder);
    expect(isps.North.peeringBytes).toBeGreaterThan(0);
    expect(isps.South.peeringBytes).toBe(0);
  });

  test("someone joins by the host's code on a phone, under a name that stays text, and keeps the seat on a reload", async () => {
    const { links, door } = await start(twoPeers(), { lobby: true });
    const host = await open(links[0].url, {}, "How to join");
    const phone = await open(door.url, PHONE, "");
    await phone.getByLabel("Code").fill(await host.locator(".code").textContent());
    await phone.getByLabel("Your name").fill("<img src=x>");
    await phone.getByRole("button", { name: "Join" }).tap();
    await phone.getByRole("listitem", { name: "B", exact: true }).getByRole("button").tap();
    await host.getByRole("listitem", { name: "B", exact: true }).getByText("<img src=x>").waitFor();
    expect(await phone.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.viewport.width);
    await phone.reload();
    await host.getByRole("button", { name: "Start" }).click();
    await phone.getByText("You run B").waitFor();
  });

  test("names that are HTML show as text", async () => {
    const name = "<img src=x onerror=alert(1)>";
    const { links } = await start(
      twoPeers({
        name,
        isps: { [name]: { topology: { links: [["r1", name, "1ms"]] } } },
        links: [],
      }),
    );
    const page = await open(links[0].url);
    await page.getByLabel("Router", { exact: true }).selectOption({ label: `${name}/${name}` });
    await page.getByRole("heading", { name: `Router ${name}/${name}` }).waitFor();
    await page.getByRole("button", { name: "Follow its next request" }).click();
    expect(await page.locator(".steps b").first().textContent()).toBe(`${name}/${name}`);
    await page.getByLabel("Link", { exact: true }).selectOption({ index: 1 });
    await page.getByRole("button", { name: "Cut" }).click();
    await page.locator(".feed").getByText(`The host cuts the link ${name}/`).waitFor();
    expect(await page.locator("img[onerror], img[src=x]").count()).toBe(0);
  });

  test("on a phone nothing is wider than the screen, a tap opens a router, and no menu offers what would be refused", async () => {
    const { links } = await start(twoPeers());
    const page = await open(links[0].url, { ...PHONE, colorScheme: "dark" });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.viewport.width);

    // A router is wherever the lower canvas has the first ISP's full colour, below the Internet and above its name.
    const position = await page.waitForFunction(() => {
      const canvas = document.querySelector("canvas");
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      const at = data.findIndex((_, i) => i % 4 === 0 && data.subarray(i, i + 4).join() === "106,161,255,255") / 4;
      return at > 0 && { x: at % canvas.width, y: Math.floor(at / canvas.width) };
    });
    await page.locator(".canvases").tap({ position: await position.jsonValue() });
    await page.getByRole("heading", { name: /^Router A\/r\d/ }).waitFor();
    await page.getByRole("region", { name: "Content Store" }).waitFor();
    await page.keyboard.press("Escape");
    await page.locator(".sheet").waitFor({ state: "detached" });

    const offered = (label) => page.getByLabel(label).locator("option:enabled").allTextContents();
    expect(await offered("What to give up")).toEqual(["What is longest unused", "What is least popular"]);
    expect(await offered("What to store")).toHaveLength(3);
    await page.getByLabel("Advanced").check();
    await page.getByLabel("What to give up").selectOption("fifo");
    await page.getByText("A sets its cache replacement to fifo.").first().waitFor({ state: "attached" });
    await until(async () => !(await offered("Routers work")).includes("sharing"));
    const refused = page.getByLabel("Routers work").locator("option[value=sharing]");
    expect(await refused.getAttribute("title")).toMatch(/cannot rank the entries of replacement "fifo"/);
  });
});
