import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../../shared/base/errors.js";
import { TOPOLOGY_FORMATS } from "../../../../shared/scenario/topology.js";
import { faultsOf, internet, loadText, write } from "./harness.js";
import { SAMPLES } from "./samples.js";

const SPLINTERS = [
  ...'\n \t"[]<>(){}/*\\|,;:=#&@-.\0é',
  "",
  "-1",
  "1e999",
  "NaN",
  "__proto__",
  "9".repeat(30),
  "</node>",
];
const edit = fc.record({
  at: fc.nat(2000),
  cut: fc.oneof(fc.nat(3), fc.nat(40), fc.constant(Infinity)),
  put: fc.oneof(fc.constantFrom(...SPLINTERS), fc.string({ maxLength: 4 })),
});

function damaged(sample) {
  const apply = (text, { at, cut, put }) => {
    const start = at % (text.length + 1);
    return text.slice(0, start) + put + text.slice(start + cut);
  };
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => edits.reduce(apply, sample));
}

/** What `read` gives, or nothing if it refuses the input. Any other failure is thrown. */
function unlessRefused(read) {
  try {
    return [read()];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

describe("damaged files", () => {
  it.each(TOPOLOGY_FORMATS)("%s gives a sound map or an input error", (format) => {
    const holds = (text, forced) => {
      const maps = unlessRefused(() => loadText(text, forced ? { format } : {}));
      expect(maps.flatMap(faultsOf)).toEqual([]);
    };
    fc.assert(fc.property(damaged(SAMPLES[format]), fc.boolean(), holds), { seed: 3, numRuns: 120 });
  });

  it("a cable list gives a sound map or an input error", () => {
    const cables = "side_a_device,side_b_device,length,length_unit\na,b,120,km\nb,c,3 ft,\nc,a,2.5,mi\n";
    const holds = (text) => {
      expect(unlessRefused(() => loadText(text)).flatMap(faultsOf)).toEqual([]);
    };
    fc.assert(fc.property(damaged(cables), holds), { seed: 3, numRuns: 120 });
  });

  it.each(["brite", "caida"])("%s gives a sound internet or an input error", (format) => {
    const holds = (text) => {
      for (const { isps, links } of unlessRefused(() => internet({ file: write("net", text), largest: 3 }))) {
        expect(isps.flatMap(({ topology }) => (topology ? faultsOf(topology) : []))).toEqual([]);
        for (const { isp, router } of links.flatMap(({ from, to }) => [from, to])) {
          expect(isps[isp].topology?.routers.map(({ name }) => name) ?? [undefined]).toContain(router);
        }
      }
    };
    fc.assert(fc.property(damaged(SAMPLES[format]), holds), { seed: 3, numRuns: 120 });
  });

  it.each([
    ["graphml", "</graph>", /map:\d+: this is not well-formed XML/],
    ["gml", "  edge [ source 1", /the list "graph" of line 2 has no "]"/],
    ["brite", "5 14 15", /announces 6 edges but lists 5/],
    ["sndlib-native", ")\nDEMANDS", /LINKS has no "\)"/],
    ["rocketfuel-cch", "<3>", /map:1: expected a router/],
    ["ned", "    node[2].face++ <--> node", /Is it cut short/],
    ["dot", '  "c d" -- {', /Is it cut short/],
    ["repetita", "edge_3", /announces 4 edges but lists 3/],
    ["inet", "0\t2\t12", /announces 2 links but lists 1/],
    ["gexf", "  <edges>", /not well-formed XML/],
    ["ndn-testbed", ' "C": {', /not well-formed JSON/],
    ["node-link", ' "edges"', /not well-formed JSON/],
  ])("%s that is cut short is refused", (format, from, message) => {
    expect(() => loadText(SAMPLES[format].slice(0, SAMPLES[format].indexOf(from)))).toThrow(message);
  });

  it.each([
    ["gml", "Longitude 12", "Longitude 12,5", "map:5: expected the longitude as a number"],
    ["gml", "id 1 ", "id 0 ", 'map:5: the router "0" is declared twice'],
    ["graphml", ">11<", ">1100<", "map:11: latitude 0, longitude 1100 is no place on Earth"],
    ["ndnsim", "2500us", "2500", "map:7: expected the delay with its unit"],
    ["ndnsim", "link\n", "", "map:6: this looks like a link"],
    ["minindn", "[links]\n", "", "map:6: this looks like a link"],
    ["caida", "3|5|2", "3|5|1", "map:5: unknown relation 1"],
    ["ned", "1.5ms", "uniform(1ms, 2ms)", "map:8: expected the delay with its unit"],
    ["ned", "node[2].face++ <--> node[0]", "for i=0..1 { node[i]", "map:10: loops and conditions are not read"],
    ["dot", "-- b --", "-- ] --", 'map:6: expected a name or a value, found "]"'],
    ["repetita", "edge_2 0 2", "edge_2 0 3", "map:11: expected a node's index in the list"],
    ["node-link", "400", '"far"', "map:5: expected the length in km"],
    ["gexf", 'value="4"', 'value="far"', "map:12: expected the delay in ms"],
    ["gexf", 'target="2"', 'target="g"', 'map:8: an edge ends at the group "g"'],
    ["ndn-testbed", '"C": {', '"B": {', 'map:4: the router "B" is declared twice'],
    ["ndn-testbed", "[0, 11]", "[0]", 'map:3: expected the position of "B"'],
    ["ndn-testbed", "[0, 11]", "[110, 0]", "map:3: latitude 110, longitude 0 is no place on Earth"],
    ["ndn-testbed", '"C"]', "3]", 'map:3: expected the neighbors of "B" as a list of names'],
    ["minindn", "loss=1", "loss=101", "map:8: expected a loss from 0% to 100%"],
  ])("%s with %j as %j names the line", (format, right, wrong, message) => {
    expect(() => loadText(SAMPLES[format].replace(right, wrong))).toThrow(message);
  });
});

describe("limits", () => {
  it.each([
    ["an empty file", " \n", "map: this file is empty"],
    ["XML entities", '<!DOCTYPE graphml [<!ENTITY a "aaaa">]><graphml>&a;</graphml>', "entities are not expanded"],
    ["deep XML", `<graphml>${"<a>".repeat(100_000)}`, "nested at most 64 deep"],
    ["deep GML", `graph [ ${"a [ ".repeat(100_000)}`, "nested at most 64 deep"],
    ["deep DOT", `graph ${"{".repeat(100_000)}`, "nested at most 64 deep"],
    ["deep JSON", `{"nodes": ${"[".repeat(100_000)}`, "nested at most 64 deep"],
    ["deep GEXF", `<gexf>${"<node><nodes>".repeat(100_000)}`, "nested at most 64 deep"],
    ["a deep testbed", `{"a": {"neighbors": ${"[".repeat(100_000)}`, "nested at most 64 deep"],
    [
      "endless GEXF values",
      `<gexf><node><attvalues>${Array.from({ length: 1001 }, (_, i) => `<attvalue for="${i}"/>`).join("")}`,
      "at most 1000 values",
    ],
    ["deep NED", `network a { ${"{".repeat(100_000)}`, "Is it cut short?"],
    ["an endless string", `graph { "${'\\"'.repeat(1_000_000)}`, "is never closed"],
    ["a count of routers beyond all maps", "network a { n = 1e99; }", "may have at most 1,000,000 routers"],
    ["endless attributes", `graph { a [${Array.from({ length: 1001 }, (_, i) => `k${i}=1`)}] }`, "1000 attributes"],
    ["an endless line", `[nodes]\n${"a ".repeat(600_000)}`, "a line may have at most 1,000,000 characters"],
    ["an endless name", `from,to\na,${"b".repeat(2000)}`, "name may have at most 1,000 characters"],
    ["a delay of years", "from,to,delay_ms\na,b,1e12", "at most 104d"],
  ])("refuses %s", (_, text, message) => expect(() => loadText(text)).toThrow(message));

  it("passes over a DOCTYPE that declares no entities", () => {
    const text = SAMPLES.graphml.replace("<graphml", '<!DOCTYPE graphml SYSTEM "graphml.dtd"><graphml');
    expect(loadText(text).routers).toHaveLength(3);
  });
});
