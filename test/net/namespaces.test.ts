import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { stringify } from "yaml";
import { ROOT } from "../support/cli.js";
import { scratch, scratchFile } from "../support/scratch.js";
import { simulate } from "../support/simulate.js";
import { needs, read, scenarioFile, seatsIn, until } from "./harness.js";

const works = (...words) => spawnSync(words[0], words.slice(1)).status === 0;
const hasMeans = works("unshare", "--net", "true") && works("ip", "-V") && works("tcpdump", "--version");
const hostOf = (number) => `cachefed-${process.pid}-${number}`;
const addressOf = (number) => `10.213.0.${number + 1}`;

/** Four hosts that reach each other, and nothing else: the bridge is in the first. */
function makeHosts() {
  const ip = (host, words) => execFileSync("ip", ["-n", hostOf(host), ...words.split(" ")]);
  for (const host of [0, 1, 2, 3]) {
    execFileSync("ip", ["netns", "add", hostOf(host)]);
    onTestFinished(() => void execFileSync("ip", ["netns", "delete", hostOf(host)]));
    if (host === 0) ip(0, "link add eth0 type bridge");
    else {
      ip(0, `link add to${host} type veth peer name eth0 netns ${hostOf(host)}`);
      ip(0, `link set to${host} master eth0 up`);
    }
    ip(host, `address add ${addressOf(host)}/24 dev eth0`);
    ip(host, "link set eth0 up");
  }
}

function startOn(host, words, env = {}) {
  const child = spawn("ip", ["netns", "exec", hostOf(host), ...words], {
    cwd: scratch(),
    env: { ...process.env, ...env },
  });
  onTestFinished(() => child.kill("SIGKILL"));
  const started = { child, said: "", done: once(child, "close") };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      started.said += text;
    });
  }
  return started;
}

const cachefed = (...args) => [process.execPath, join(ROOT, "dist/cli/main.js"), ...args];

const isp = (word, transit) => ({
  topology: {
    links: [
      ["gate", `${word}-core`, "2ms"],
      [`${word}-core`, `${word}-east`, "1ms"],
      [`${word}-core`, `${word}-west`, "3ms"],
    ],
  },
  cache: { size: 30, replacement: "lfu" },
  scheme: { type: "sharing", advertiseInterval: "50ms", negotiateInterval: "100ms", reportInterval: "100ms" },
  demand: { at: [`${word}-east`, `${word}-west`], rate: 200 },
  ...(transit && { transit: [{ at: `${word}-core`, delay: "30ms" }] }),
});
const open = {
  catalog: { objects: 500, popularity: { type: "zipf", alpha: 0.8 } },
  isps: { A: isp("plaza", true), B: isp("vault", true), C: isp("cabin", false) },
  links: [
    { peers: ["A/gate", "B/gate"], delay: "5ms" },
    { customer: "C/gate", provider: "B/gate", delay: "4ms" },
  ],
  run: { duration: "3s" },
};

test.skipIf(needs(hasMeans, "root, iproute2 and tcpdump"))(
  "three hosts, one private and one relayed, give the totals of one process, and no inner name leaves the private one",
  async () => {
    makeHosts();
    const out = scratch();
    const captures = [1, 2].map((host) => {
      const file = join(scratch(), "traffic.pcap");
      const flags = ["-i", "eth0", "-n", "-Z", "root", "-B", "32768", "-U", "-w", file, "tcp"];
      return Object.assign(startOn(host, ["tcpdump", ...flags]), { file });
    });
    await until(() => captures.every(({ said }) => said.includes("listening on")));

    const file = scenarioFile({
      ...open,
      isps: { ...open.isps, B: { private: { borders: ["gate"], transit: true } } },
    });
    const flags = ["--listen", addressOf(0), "--out", out, "--checkpoint-every", "100ms"];
    const coordinator = startOn(0, cachefed("coordinator", file, ...flags));
    await until(() => coordinator.said.includes("Give each seat") && seatsIn(coordinator.said).length === 3);
    const own = [["--listen", addressOf(1)], ["--isp", scratchFile("b.yaml", stringify(open.isps.B))], ["--relay"]];
    const [a, c, b] = seatsIn(coordinator.said);
    const agents = [a, b, c].map(({ url, token }, seat) =>
      startOn(seat + 1, cachefed("agent", url, ...own[seat]), { CACHEFED_TOKEN: token }),
    );
    await Promise.all([coordinator, ...agents].map(async (each) => expect((await each.done)[0], each.said).toBe(0)));
    expect(coordinator.said).toMatch(
      /is not encrypted, and reaches beyond this machine.*Relayed .*: agents 2 and 3\./s,
    );

    const [results, expected] = [JSON.parse(read(out, "results.json")), await simulate(open)];
    expect(results.isps).toEqual(expected.isps);
    // Which names a private ISP's caches have in common with others' is part of what it keeps to itself.
    expect({ ...results.totals, cacheDiversity: 0 }).toEqual({ ...expected.totals, cacheDiversity: 0 });
    expect(results.isps.B.peeringBytes).toBeGreaterThan(0);

    // The last that an agent sends is its report, which has this field. The coordinator's farewell comes after.
    const traffic = () => captures.map(({ file }) => readFileSync(file, "latin1"));
    await until(() => traffic().every((text) => /peakRssBytes.*bye/s.test(text)));
    for (const { child } of captures) child.kill("SIGINT");
    await Promise.all(captures.map(({ done }) => done));
    for (const { said } of captures) expect(said).toMatch(/^0 packets dropped by kernel/m);
    const [ofA, ofB] = traffic();
    expect([ofA.includes("plaza-core"), ofB.includes("gate"), ofB.includes("proposal")]).toEqual([true, true, true]);
    expect([ofB, coordinator.said, read(out, "results.json"), read(out, "report.html")].join().includes("vault")).toBe(
      false,
    );
  },
);
