import { setImmediate } from "node:timers/promises";
import { Packr } from "msgpackr";
import { expect, onTestFinished, test } from "vitest";
import { decode, encode } from "../../shared/net/codec.js";
import { Dialler } from "../../shared/net/dialler.js";
import { agentOf, newFrame } from "../../shared/net/frames.js";
import { Link } from "../../shared/net/link.js";
import { listen } from "../../shared/net/listener.js";
import { Dice } from "../support/dice.js";
import { until, wire } from "./harness.js";

async function linkedEnds(proofs = {}) {
  const ends = [[], []].map((heard) => {
    const link = new Link(
      (frame) => heard.push(agentOf(frame)),
      (fault) => heard.push(fault),
    );
    onTestFinished(() => link.close());
    return { link, heard };
  });
  const gate = { admit: () => ({ link: ends[0].link, proof: proofs.given }) };
  const listener = await listen({ host: "127.0.0.1", mostFrameBytes: 1e6 }, gate);
  onTestFinished(() => listener.close());
  const between = await wire(listener.port);
  const dialler = new Dialler(ends[1].link, {
    url: between.url,
    token: "t",
    proof: proofs.expected,
    mostFrameBytes: 1e6,
  });
  await dialler.connect(() => false);
  dialler.maintain(() => true);
  return { ends, between };
}

test("across cut connections, every frame arrives once and in order", async () => {
  const { ends, between } = await linkedEnds();
  const dice = new Dice(1);
  let sent = 0;
  for (let cuts = 0; cuts < 15; sent++) {
    for (const { link } of ends) link.send(newFrame(sent, dice.pick(0, 10, 100_000)));
    if (dice.chance(0.1)) await until(() => ends.every(({ heard }) => heard.length > sent - 5));
    if (dice.chance(0.5)) await setImmediate();
    if (dice.chance(0.05)) cuts += between.cut();
  }
  await until(() => ends.every(({ heard }) => heard.length >= sent));
  for (const { heard } of ends) expect(heard).toEqual([...Array(sent).keys()]);
});

test("a dialler leaves an end that lacks the proof", async () => {
  await expect(linkedEnds({ expected: "right", given: "wrong" })).rejects.toThrow(/Another process answers/);
});

test("plain data comes back as it was", () => {
  const value = {
    numbers: [0, -1, 64, 200, -200, 7e4, -7e4, 2 ** 52, 0.5, Number.POSITIVE_INFINITY],
    texts: ["", "Zürich", "x".repeat(40), "x".repeat(300), "x".repeat(70_000)],
    rows: Array.from({ length: 70_000 }, (_, row) => (row < 100 ? { [`key${row}`]: row } : row)),
    others: [undefined, null, true, new Map([[1, new Set([2])]]), Float64Array.of(1.5), new Int32Array(70_000)],
  };
  expect(decode(Buffer.from(encode(value)))).toEqual(value);
});

const cycle = {};
cycle.self = cycle;
test.each([
  ["a regular expression", /(a+)+$/],
  ["an error", new Error("x")],
  ["a date", new Date(0)],
  ["a cycle", cycle],
  ["a number of any length", 2n ** 999n],
])("%s is not decoded", (_, value) => {
  const bytes = new Packr({ structuredClone: true, useBigIntExtension: true }).pack([value]);
  expect(() => decode(bytes)).toThrow(/cannot be read/);
});

test.each([
  ["a length that the bytes do not have", Buffer.from("ddffffffff", "hex")],
  ["endless nesting", Buffer.alloc(100_000, 0x91)],
  ["nothing", Buffer.alloc(0)],
])("%s is refused", (_, bytes) => {
  expect(() => decode(bytes)).toThrow(/cannot be read/);
});
