import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import {
  inspectTopology,
  looksLikeTopology,
  TOPOLOGY_FORMATS,
} from "../../../../coordinator/input/topology/inspect.js";
import { linksOf, load, loadText, write } from "./harness.js";
import { SAMPLES } from "./samples.js";

const SAVED_AS = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  "decomposed accents": (text) => text.normalize("NFD"),
  "blank lines": (text) => `\n${text.replaceAll("\n", "\n\n")}`,
  gzip: (text) => gzipSync(text),
};

describe.each(TOPOLOGY_FORMATS)("%s", (format) => {
  it("is told from the content", () => {
    expect(inspectTopology(write("unnamed", SAMPLES[format])).format).toBe(format);
  });

  it("gives the same map however the file was saved", () => {
    const { routers, links } = loadText(SAMPLES[format]);
    for (const [way, save] of Object.entries(SAVED_AS)) {
      expect(loadText(save(SAMPLES[format])), way).toMatchObject({ routers, links });
      expect(looksLikeTopology(write("saved", save(SAMPLES[format]))), way).toBe(true);
    }
  });
});

describe("what each format says", () => {
  it("GraphML: labels, default values, link speeds, and edges before their nodes", () => {
    const map = loadText(SAMPLES.graphml);
    expect(linksOf(map)).toEqual(["A & B-East 0.555975", "East-n2 1"]);
    expect(map.links.map(({ bitsPerSecond }) => bitsPerSecond)).toEqual([1e9, undefined]);
  });

  it("GML: entities, nested lists, lengths and the Zoo's kinds of node", () => {
    const map = loadText(SAMPLES.gml);
    expect(linksOf(map)).toEqual(["Zürich [west]-East 1.111949", "East-2 2"]);
    expect(map.routers.map(({ role }) => role)).toEqual(["pop", "external", "junction"]);
  });

  it("GML: takes a bare delay as ms and leaves a bare bandwidth, and says both", () => {
    const map = loadText("graph [ edge [ source 1 target 2 delay 7 capacity 10 ] ]");
    expect(map.links).toEqual([{ from: 0, to: 1, delayNs: 7e6 }]);
    expect(map.notes).toEqual(["map: read delays without a unit as ms; ignored bandwidths without a unit."]);
  });

  it("Rocketfuel: cities from names, and the same map from either of the two files", () => {
    write("as1/latencies.intra", SAMPLES["rocketfuel-intra"]);
    write("as1/weights.intra", "Paris22 San+Jose,+CA1 2.5\nParis3 Paris22 7\n");
    const map = load("as1/latencies.intra");
    expect(linksOf(map)).toEqual(["San+Jose,+CA1-Paris22 40", "Paris22-Paris3 1"]);
    expect(map.links.map(({ weight }) => weight)).toEqual([2.5, 7]);
    expect(map.routers.map(({ city }) => city)).toEqual(["San Jose, CA", "Paris", "Paris"]);
    expect(map.notes).toEqual([]);
    expect(load("as1/weights.intra").links).toMatchObject([
      { delayNs: 40e6, weight: 2.5 },
      { delayNs: 1e6, weight: 7 },
    ]);
  });

  it("Rocketfuel: refuses the weights of another map", () => {
    write("as2/latencies.intra", SAMPLES["rocketfuel-intra"]);
    write("as2/weights.intra", "Paris22 San+Jose,+CA1 2.5\n");
    expect(() => load("as2/latencies.intra")).toThrow("latencies.intra:3: this link is not in");
  });

  it("Rocketfuel .cch: roles, places, external routers and undeclared neighbours", () => {
    const map = loadText(SAMPLES["rocketfuel-cch"]);
    expect(map.routers).toEqual([
      { name: "1", city: "New York, NY", role: "bb" },
      { name: "2", role: "gw" },
      { name: "3" },
    ]);
    expect(map.notes).toEqual([
      "map: left out 1 router of other ISPs; added 1 router named only by links; assumed 1 ms for 2 links with no delay.",
    ]);
  });

  it("ndnSIM: roles from names, and ns-3's units", () => {
    const map = loadText(SAMPLES.ndnsim);
    expect(map.routers.map(({ role }) => role)).toEqual(["bb", "gw", "leaf"]);
    expect(map.links).toEqual([
      { from: 0, to: 1, delayNs: 2.5e6, weight: 3, bitsPerSecond: 10e6, queue: { amount: 20, unit: "packets" } },
      { from: 1, to: 2, delayNs: 10e6, weight: 1, bitsPerSecond: 8e6 },
    ]);
    expect(map.notes).toEqual(["map: ignored the ns-3 queue classes; ignored the loss models."]);
  });

  it("Mini-NDN: switches, and bandwidths in Mbps", () => {
    const map = loadText(SAMPLES.minindn);
    expect(linksOf(map)).toEqual(["a-s1 10", "s1-b 1"]);
    expect(map.links[0]).toMatchObject({ bitsPerSecond: 2.5e6, queue: { amount: 50 } });
    expect(map.routers[2]).toEqual({ name: "s1", role: "switch" });
  });

  it("SNDlib: longitude before latitude, installed capacity only, and no demands", () => {
    expect(loadText(SAMPLES["sndlib-xml"]).links).toEqual([{ from: 0, to: 1, delayNs: 555_975, bitsPerSecond: 155e6 }]);
    expect(loadText(SAMPLES["sndlib-native"]).links).toEqual([{ from: 0, to: 1, delayNs: 555_975 }]);
  });

  it("SNDlib: pixels give no distance", () => {
    expect(linksOf(loadText(SAMPLES["sndlib-xml"].replace("geographical", "pixel")))).toEqual(["a-b 1"]);
    expect(linksOf(loadText(SAMPLES["sndlib-native"].replace("61.00", "610")))).toEqual(["a-b 1"]);
  });

  it.each(["brite", "caida"])("%s as one ISP's map points at internet:", (format) => {
    expect(loadText(SAMPLES[format]).notes[0]).toContain("ASes as one ISP (under internet:");
  });
});

describe("CSV", () => {
  it.each([
    "from,to,delay_ms,bandwidth\na,b,2.5,1.5Gbps",
    "Our backbone\n\n From ; To ; Delay (ms) ; Bandwidth\na;b;2,5;1,5 Gbps\n;;;",
    "target\tsource\tlatency_us\tcapacity_mbps\tnotes\nb\ta\t2500\t1500\tnew",
    "from,to,Delay [s],bw (Gbps)\na,b,0.0025,1.5",
    "from,to,delays,bandwidth\na,b,2.5,1500Mbps",
    "from,to,delay,bandwidth\na,b,2500us,1.5Gbps",
    "from,to,length_km,bandwidth\na,b,500,1.5Gbps",
  ])("reads %j", (text) => {
    const map = loadText(text);
    expect([linksOf(map), map.links[0].bitsPerSecond]).toEqual([["a-b 2.5"], 1.5e9]);
  });

  it.each([
    ["from,to,dealy_ms\na,b,2", ':1: unknown column "dealy_ms"'],
    ["from,to,one-way delay\na,b,2", ':1: unknown column "one-way delay"'],
    ["from,to,bandwidth\na,b,100", ":2: this bandwidth has no unit"],
    ["from,to,bandwidth_MBps\na,b,100", "would count bytes"],
    ["from;to;delay\na;b;1,500 ms", ':2: "1,500 ms" is ambiguous'],
    ["from,to,delay_ms\na,b,1\nb,c,-1", ":3: a link's delay and length must not be negative"],
    ["from,to,delay_ms\na,,1", ":2: a router's name is missing"],
    ["from,to,delay_ms\na,#REF!,1", ":2: #REF! is a spreadsheet's error"],
    ["a,b,1\nb,c,2", "A table needs the header from,to,delay_ms"],
  ])("refuses %j", (text, message) => expect(() => loadText(text)).toThrow(message));
});

describe("detection", () => {
  it("yields to format:", () => {
    expect(() => loadText("1\t2\t-1\n")).toThrow("cannot tell the format");
    expect(linksOf(loadText("1\t2\t-1\n", { format: "caida" }))).toEqual(["AS2-AS1 1"]);
  });

  it.each([
    "time,router,object\n0.5,r1,a\n",
    "time,src,dst,object\n0.5,a,b,c\n",
    "0.5 r1 77\n0.6 r2 78\n",
    "router\nswitch\ncable\n",
    "/videos/1\n/videos/2\n",
    '192.0.2.1 - - [17/May/2015:10:05:03 +0000] "GET /graph[1] HTTP/1.1" 200 7\n',
    "",
  ])("does not take the trace %j for a topology", (text) =>
    expect(looksLikeTopology(write("trace", text))).toBe(false),
  );

  it("needs only the head of a long gzipped file", () => {
    const rows = Array.from({ length: 100_000 }, (_, i) => `r${i},r${i + 1},1`).join("\n");
    expect(looksLikeTopology(write("long.gz", gzipSync(`from,to,delay_ms\n${rows}`).subarray(0, 100_000)))).toBe(true);
  });
});
