import { describe, expect, it } from "vitest";
import { inspect } from "../../../../api/inspect.js";
import { linksOf, loadText, write } from "./harness.js";
import { SAMPLES } from "./samples.js";

/** Links of 120 km and 300 km, at 200 km a millisecond. */
const CABLES = ["r1-r2 0.6", "r2-r3 1.5"];
const CHAIN = { kind: "topology", routers: 3, links: 2 };

describe("GEXF", () => {
  it("needs only nodes and edges", async () => {
    const nodes = [0, 1, 2].map((id) => `<node id="${id}" label="r${id + 1}"/>`).join("");
    const edges = '<edge id="0" source="0" target="1"/><edge id="1" source="1" target="2"/>';
    const text = `<gexf version="1.3"><graph><nodes>${nodes}</nodes><edges>${edges}</edges></graph></gexf>`;
    expect(await inspect(write("map", text))).toMatchObject({ ...CHAIN, format: "gexf" });
    expect(loadText(text).links.map(({ weight }) => weight)).toEqual([undefined, undefined]);
  });

  it("has attributes by class, defaults, nested nodes, and a weight of 1 where Gephi leaves it out", () => {
    const map = loadText(SAMPLES.gexf);
    expect(linksOf(map)).toEqual(["Zürich-b 2.5", "b-c 4"]);
    expect(map.routers.map(({ role }) => role)).toEqual(["bb", "gw", "gw"]);
    expect(map.links.map(({ weight }) => weight)).toEqual([7, 1]);
    expect(map.notes[0]).toContain("as 1 for 1 edge with none");
  });

  it.each([
    ['"undirected"', '"directed"', "read directed links as two-way"],
    ['weight="7"', 'end="2009"', "ignored the times"],
    ['label="c"', 'pid="1"', "parents as routers"],
  ])("with %s as %s has a note", (usual, other, note) => {
    expect(loadText(SAMPLES.gexf.replace(usual, other)).notes[0]).toContain(note);
  });
});

describe("yEd's groups", () => {
  const label = (text) => `<data key="d6"><y:ShapeNode><y:NodeLabel>${text}</y:NodeLabel></y:ShapeNode></data>`;
  const drawing = (end) => `<graphml xmlns:y="y"><key for="node" id="d6" yfiles.type="nodegraphics"/><graph>
    <node id="n0" yfiles.foldertype="group">${label("Core")}<graph id="n0:">
      <node id="n0::n0">${label("r1")}</node><node id="n0::n1">${label("r2")}</node>
      <edge source="n0::n0" target="n0::n1"/></graph></node>
    <node id="n2">${label("r3")}</node><edge source="${end}" target="n2"/></graph></graphml>`;

  it("are no routers, and lend no label to the first router in them", () => {
    const map = loadText(drawing("n0::n1"));
    expect([linksOf(map), map.routers.length]).toEqual([["r1-r2 1", "r2-r3 1"], 3]);
    expect(map.notes[0]).toContain("ungrouped the nodes of 1 group");
  });

  it("cannot be the end of an edge", () => {
    expect(() => loadText(drawing("n0"))).toThrow('map:2: an edge ends at the group "n0"');
  });
});

describe("TopoHub", () => {
  const PLANE = `graph [ node [ id 0 label "r1" lon 140 lat 310 ] node [ id 1 label "r2" lon 310 lat 405 ]
    node [ id 2 label "r3" lon 48 lat 50 ] edge [ source 0 target 1 dist 120 ] edge [ source 1 target 2 dist 300 ] ]`;
  const json = (positions, lengths = [120, 300]) =>
    JSON.stringify({
      nodes: positions.map((pos, id) => ({ name: `r${id + 1}`, pos, id })),
      edges: [0, 1].map((i) => ({ dist: lengths[i], source: i, target: i + 1 })),
    });
  const FRANCE = [0, 1, 2].map((i) => [2.5 + i, 47 + i / 2]);

  it("a map on a plane has its lengths and no places", () => {
    const map = loadText(PLANE);
    expect([linksOf(map), map.routers]).toEqual([CABLES, [{ name: "r1" }, { name: "r2" }, { name: "r3" }]]);
    expect(map.notes[0]).toContain("not degrees; read the lengths as km;");
  });

  it("a map on a plane is refused if a delay would come from its coordinates", () => {
    const text = PLANE.replace("dist 300", "");
    expect(() => loadText(text)).toThrow("map:1: latitude 310, longitude 140 is no place on Earth");
    expect(linksOf(loadText(text, { delay: "2ms" }))).toEqual(["r1-r2 2", "r2-r3 2"]);
  });

  it("lengths that were measured on the globe between points of a plane get a warning", () => {
    // 90 degrees along a meridian are 10,007.5 km.
    const text =
      "graph [ node [ id 0 lon 0 lat 100 ] node [ id 1 lon 0 lat 190 ] edge [ source 0 target 1 dist 10007.5 ] ]";
    expect(loadText(text).notes[0]).toContain("mean nothing");
  });

  it("pos is a longitude and a latitude", async () => {
    const delayMs = { min: 0.6, mean: 1.05, max: 1.5 };
    expect(await inspect(write("map", json(FRANCE)))).toMatchObject({ ...CHAIN, cities: 3, delayMs });
    expect(loadText(json(FRANCE)).routers[0]).toEqual({ name: "r1", city: "r1", latitude: 47, longitude: 2.5 });
  });

  it.each([
    ["no lengths", json(FRANCE, []), "ignored pos"],
    ["lengths in the drawing's own unit", json(FRANCE, [1.118, 1.118]), "not degrees"],
    ["a point beyond the pole", json(FRANCE.with(0, [2, 300])), "not degrees"],
  ])("pos is no place in a map with %s", (_, text, note) => {
    const { routers, notes } = loadText(text);
    expect([routers[1], notes[0]]).toEqual([{ name: "r2" }, expect.stringContaining(note)]);
  });
});

describe("the NDN testbed", () => {
  it("lists each link from both ends, and real positions win", async () => {
    const text = SAMPLES["ndn-testbed"];
    expect(await inspect(write("map", text))).toMatchObject(CHAIN);
    const map = loadText(text);
    expect(linksOf(map)).toEqual(["ZÜRICH-B 0.555975", "B-C 1"]);
    expect(map.notes).toEqual(["map: took 1 delay from distance; assumed 1 ms for 1 link with no delay."]);
  });
});

describe("cable lists", () => {
  it.each([
    [
      "NetBox's import",
      `side_a_device,side_a_type,side_a_name,side_b_device,side_b_type,side_b_name,type,status,length,length_unit
r1,dcim.interface,et0,r2,dcim.interface,et4,smf,connected,120,km
r2,dcim.interface,et1,r3,dcim.interface,et5,smf,connected,300000,m`,
    ],
    [
      "NetBox's export",
      `ID,Label,Termination A,Termination B,Device A,Device B,Status,Type,Length
1,,et0,et4,r1,r2,Connected,SMF,120 km
2,,et1,et5,r2,r3,Connected,SMF,300.00 Kilometers`,
    ],
    ["a unit in the heading", "from,to,Length (m)\nr1,r2,120000\nr2,r3,300000"],
    ["decimal commas", "from;to;distance\nr1;r2;120,0 km\nr2;r3;300,0 km"],
  ])("%s gives delays from the lengths", async (_, text) => {
    expect(await inspect(write("cables.csv", text))).toMatchObject(CHAIN);
    expect(linksOf(loadText(text))).toEqual(CABLES);
  });

  it("a mile is 1,609.344 m, or 5,280 ft", () => {
    const text = "from,to,length\na,b,100 mi\nb,c,528000 ft\nc,d,6336000 in\n";
    expect(linksOf(loadText(text))).toEqual(["a-b 0.804672", "b-c 0.804672", "c-d 0.804672"]);
  });

  it("a length without a unit is km only if the scenario names its column", () => {
    const text = "from,to,length\na,b,400\n";
    const [plain, chosen] = [loadText(text), loadText(text, { columns: { length: "length" } })];
    expect([linksOf(plain), plain.notes[0]]).toEqual([["a-b 1"], expect.stringContaining("without a unit")]);
    expect([linksOf(chosen), chosen.notes[0]]).toEqual([["a-b 2"], expect.stringContaining("read lengths as km")]);
  });

  it.each([
    ["from,to,length\na,b,3 hops\n", 'ignored the unknown unit "hops"'],
    ["from,to,status\na,b,Planned\n", 'kept the links whose status is "planned"'],
    ["from,to,c,d,e,f,g,h\na,b,1,1,1,1,1,1\n", '"g" and more'],
  ])("%j has a note", (text, note) => expect(loadText(text).notes[0]).toContain(note));

  it("1,200 m is ambiguous", () => {
    expect(() => loadText('from,to,length\na,b,"1,200 m"\n')).toThrow('map:2: "1,200 m" is ambiguous');
  });
});

describe("DOT's strict", () => {
  it.each([
    ['strict graph { a -- b [delay="5ms"]; b -- c [delay="1ms"]; a -- b [delay="50ms"] }', ["a-b 50", "b-c 1"]],
    ['strict graph { a -- b [delay="5ms"]; b -- a [delay="50ms"]; a -- b [color=red] }', ["a-b 50"]],
    ['strict graph { a -- b [delay="5ms"]; edge [delay="2ms"]; a -- b }', ["a-b 5"]],
    ['strict digraph { a -> b [delay="5ms"]; b -> a [delay="50ms"] }', ["a-b 5"]],
    ['graph { a -- b [delay="5ms"]; a -- b [delay="50ms"] }', ["a-b 5"]],
  ])("%s has %j", (text, links) => expect(linksOf(loadText(text))).toEqual(links));
});

it("REPETITA's delays are µs where all are 10", () => {
  const nodes = "NODES 2\nlabel x y\n0_A 0.0 0.0\n1_B 0.0 0.0\n";
  const map = loadText(`${nodes}\nEDGES 2\nlabel src dest weight bw delay\ne0 0 1 1 1000000 10\ne1 1 0 1 1000000 10\n`);
  expect([linksOf(map), map.notes[0]]).toEqual([["0_A-1_B 0.01"], expect.stringContaining("as µs, as all are 10")]);
});

it.each([
  ["New York", "New\u00a0York", "their spaces"],
  ["r1.example", "r1.example.", "a final dot"],
  ["R1", "Ｒ１", "the width of their letters"],
  ["r1", "R1.", "a final dot and case"],
])("%j and %j stay apart, with a note", (one, other, difference) => {
  const { routers, notes } = loadText(`from,to,delay_ms\nx,${one},1\nx,${other},1\n`);
  expect([routers.length, notes[0]]).toEqual([3, expect.stringContaining(`names differ only in ${difference}.`)]);
});
