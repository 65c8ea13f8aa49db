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

  it("gives the same map however the file was saved", async () => {
    const { routers, links } = loadText(SAMPLES[format]);
    for (const [way, save] of Object.entries(SAVED_AS)) {
      expect(loadText(save(SAMPLES[format])), way).toMatchObject({ routers, links });
      expect(await looksLikeTopology(write("saved", save(SAMPLES[format]))), way).toBe(true);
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
    expect(map.notes).toEqual([
      "map: ignored the ns-3 queue classes; ignored the loss models other than RateErrorModel with ERROR_UNIT_PACKET.",
    ]);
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

  it("NED: channels in place and by name, and a note on ccnSim's placements", () => {
    const { links, notes } = loadText(SAMPLES.ned);
    expect(links).toEqual([
      { from: 0, to: 1, delayNs: 1.5e6, loss: 0.01 },
      { from: 1, to: 2, delayNs: 250e3, bitsPerSecond: 1e9 },
      { from: 2, to: 0, delayNs: 1e6 },
    ]);
    expect(notes[0]).toContain('ignored the parameter "node_repos"');
  });

  it("DOT: chains, ports, subgraphs as ends, and defaults that end with their subgraph", () => {
    const map = loadText(SAMPLES.dot);
    expect(linksOf(map)).toEqual(["Zürich-b 2", "b-c d 2", "c d-e 2", "c d-f 2"]);
    expect(map.links.map(({ bitsPerSecond }) => bitsPerSecond)).toEqual([1e9, 1e9, undefined, undefined]);
    expect(map.routers.map(({ role }) => role)).toEqual(["bb", "bb", "bb", "gw", "gw"]);
  });

  it("DOT: a no-break space is a blank", () => {
    expect(linksOf(loadText("graph\u00a0{\u00a0a\u00a0--\u00a0b\u00a0}"))).toEqual(["a-b 1"]);
  });

  it("DOT: says that directions, labels and a cost are not kept", () => {
    expect(loadText('digraph { a -> b [label="5ms" cost=2 delay_ms=1]; b -> a [delay_ms=1] }').notes).toEqual([
      `map: read directed links as two-way; ignored the edges' labels; ignored the link attribute "cost".`,
    ]);
  });

  it("REPETITA: kbps, and µs unless the map has no places", () => {
    const map = loadText(SAMPLES.repetita);
    expect(linksOf(map)).toEqual(["0_Oslo-1_Bergen 1.5", "0_Oslo-2_Bodo 0.4"]);
    expect(map.links[1]).toMatchObject({ weight: 20, bitsPerSecond: 2.5e6 });
    expect(map.notes).toEqual(["map: read the bandwidths as kbps; read the delays as µs."]);
    const placeless = loadText(SAMPLES.repetita.replace(/\d+\.\d/g, "0.0").replaceAll("1500", "7"));
    expect([placeless.links[0].delayNs, placeless.notes[0]]).toEqual([7e6, expect.stringContaining("delays as ms")]);
  });

  it("Inet: weights, and no delays", () => {
    expect(loadText(SAMPLES.inet).links).toEqual([
      { from: 0, to: 1, weight: 50, delayNs: 1e6 },
      { from: 0, to: 2, weight: 12, delayNs: 1e6 },
    ]);
  });

  it("node-link JSON: ends by id, or as D3 has them by place", () => {
    expect(linksOf(loadText(SAMPLES["node-link"]))).toEqual(["Zürich-b 3", "b-c 2"]);
    const byPlace = '{"nodes": [{"name": "x"}, {"name": "y"}], "links": [{"source": 1, "target": 0}]}';
    expect(linksOf(loadText(byPlace))).toEqual(["y-x 1"]);
  });

  it("edge lists: NetworkX's attributes, and a third column as the weight", () => {
    expect(loadText(SAMPLES.edgelist).links[0]).toEqual({ from: 0, to: 1, weight: 3, delayNs: 5e6 });
    const map = loadText("0 1 0.312\n1 2 10.7\n2 0 3.5\n");
    expect(map.links.map(({ weight }) => weight)).toEqual([0.312, 10.7, 3.5]);
    expect(map.notes[0]).toContain("read the third column as the routing weight");
  });

  it("BRITE: the NUL that its C++ generator writes", async () => {
    const path = write("nul.brite", SAMPLES.brite.replace("TopDown)", "TopDown) \0"));
    expect([await looksLikeTopology(path), inspectTopology(path)]).toMatchObject([true, { routers: 6, links: 6 }]);
  });

  it.each(["My tree\n", "*\nlink\n", "title\n".repeat(30)])("ndnSIM: skips the text %j above router", (preamble) => {
    const map = loadText(preamble + SAMPLES.ndnsim);
    expect(map.routers.map(({ role }) => role)).toEqual(["bb", "gw", "leaf"]);
    expect(map.notes[0]).toContain('skipped the text above "router"');
  });

  it("ndnSIM: a bare bandwidth is bps, with a note unless the scenario replaces it", () => {
    const text = "router\na X 1 1\nb Y 2 2\nlink\na b 9920000 1 1ms\n";
    expect(loadText(text)).toMatchObject({
      links: [{ bitsPerSecond: 9_920_000 }],
      notes: [expect.stringContaining("as bps")],
    });
    expect(loadText(text, { bandwidth: "unlimited" }).notes).toEqual([]);
  });

  it("ndnSIM: a link inherits its delay and queue from the one before, but not from a way back", () => {
    const map = loadText("router\nlink\na b 1Mbps 1 2ms 10\nb c 1Mbps 1 7ms\nb a 1Mbps 1 9ms 99\nc d 1Mbps 1\n");
    expect(linksOf(map)).toEqual(["a-b 2", "b-c 7", "c-d 7"]);
    expect(map.links.map(({ queue }) => queue.amount)).toEqual([10, 10, 10]);
  });

  it("Mini-NDN: says that cache sizes are not used", () => {
    expect(loadText("[nodes]\na: _ cache=100\n").notes[0]).toContain("ignored the nodes' cache sizes");
  });

  it("names that differ only in case stay apart, with a note", () => {
    const { routers, notes } = loadText("from,to,delay_ms\nPARIS,Lyon,2\nLyon,Nice,2\nNice,Paris,2\n");
    expect(routers).toHaveLength(4);
    expect(notes).toEqual(['map: kept "PARIS" and "Paris" as two routers, though their names differ only in case.']);
  });

  it.each(["brite", "caida"])("%s as one ISP's map points at internet:", (format) => {
    expect(loadText(SAMPLES[format]).notes[0]).toContain("ASes as one ISP (the scenario key internet");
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
    "A-End;Z-End;Latency (ms);Capacity (Gbps);Circuit ID\na;b;2,5;1,5;C1",
    "Site B,Site A,delay_ms,bw\nb,a,2.5,1.5Gbps",
    "from,to,Site A,Site B,delay_ms,bw\na,b,x,y,2.5,1.5Gbps",
  ])("reads %j", (text) => {
    const map = loadText(text);
    expect([linksOf(map), map.links[0].bitsPerSecond]).toEqual([["a-b 2.5"], 1.5e9]);
  });

  it.each([
    [
      "Here,There,Lag (us),Speed (Gbit/s)\na,b,2500,1.5",
      { from: "here", to: "There", delay: "Lag (us)", bandwidth: 4 },
    ],
    ["1.5Gbps,b,a,2.5", { from: 3, to: 2, delay: 4, bandwidth: 1 }],
    ["from,to,delay,bw,weight\na,b,2.5,1.5Gbps,heavy", { weight: "none" }],
  ])("reads %j with the columns %j", (text, columns) => {
    const map = loadText(text, { columns });
    expect([linksOf(map), map.links[0].bitsPerSecond]).toEqual([["a-b 2.5"], 1.5e9]);
  });

  it("refuses columns that the file cannot have", () => {
    expect(() => loadText(SAMPLES.csv, { columns: { delay: "lag" } })).toThrow('there is no column "lag"');
    expect(() => loadText(SAMPLES.gml, { columns: { delay: "lag" } })).toThrow("only a table has columns");
    expect(() => loadText(SAMPLES.csv, { columns: { from: "none" } })).toThrow("a link needs both ends");
  });

  it.each([
    ["from,to,loss\na,b,5", ":2: expected a loss from 0 to 1, or a percentage"],
    ["from,to,dealy_ms\na,b,2", ':1: unknown column "dealy_ms"'],
    ["from,to,one-way delay\na,b,2", ':1: unknown column "one-way delay"'],
    ["from,to,bandwidth\na,b,100", ":2: this bandwidth has no unit"],
    ["from,to,bandwidth_MBps\na,b,100", "would count bytes"],
    ["from;to;delay\na;b;1,500 ms", ':2: "1,500 ms" is ambiguous'],
    ["from,to,delay_ms\na,b,1\nb,c,-1", ":3: a link's delay and length must not be negative"],
    ["from,to,delay_ms\na,,1", ":2: a router's name is missing"],
    ["from,to,delay_ms\na,#REF!,1", ":2: #REF! is a spreadsheet's error"],
    ["a,b,1\nb,c,2", "If it is a table, give it the header from,to,delay_ms"],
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
    "cable\nrouter\nlink\nswitch\n",
    "1 7 512\n2 8 512\n3 7 512\n",
    "The Matrix\nThe Godfather\n",
    "graph\nnetwork\npackage\n",
    '{"url": "/a", "links": []}\n{"url": "/b", "links": []}\n',
    "/videos/1\n/videos/2\n",
    '192.0.2.1 - - [17/May/2015:10:05:03 +0000] "GET /graph[1] HTTP/1.1" 200 7\n',
    "",
  ])("does not take the trace %j for a topology", async (text) =>
    expect(await looksLikeTopology(write("trace", text))).toBe(false),
  );

  it("needs only the head of a long gzipped file", async () => {
    const rows = Array.from({ length: 100_000 }, (_, i) => `r${i},r${i + 1},1`).join("\n");
    expect(await looksLikeTopology(write("long.gz", gzipSync(`from,to,delay_ms\n${rows}`).subarray(0, 100_000)))).toBe(
      true,
    );
  });
});
