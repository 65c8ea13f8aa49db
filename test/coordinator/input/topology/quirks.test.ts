import { describe, expect, it } from "vitest";
import { inspectTopology } from "../../../../coordinator/input/topology/inspect.js";
import { linksOf, loadText, write } from "./harness.js";
import { SAMPLES } from "./samples.js";

const UNTIDY = "from,to,delay_ms\nx,y,1\na,b,5\nb,a,3\nb,b,1\nb,c,\n";
const namesOf = ({ routers }) => routers.map(({ name }) => name);

describe("a file's quirks", () => {
  it("are mended, and told in one line", () => {
    const map = loadText(UNTIDY);
    expect(linksOf(map)).toEqual(["b-a 3", "b-c 1"]);
    expect(map.notes).toEqual([
      "map: merged 1 parallel link; dropped 1 self-loop; kept the largest of 2 components, dropping 2 routers; " +
        "assumed 1 ms for 1 link with no delay.",
    ]);
  });

  it("inspect counts the whole file", () => {
    const summary = { kind: "topology", routers: 5, links: 3, components: 2, largestComponent: 3 };
    expect(inspectTopology(write("untidy", UNTIDY))).toMatchObject({ ...summary, delayMs: { min: 1, max: 3 } });
  });

  it("of parallel links, the lightest stays, then the shortest, then the widest", () => {
    const rows = ["a,b,1,9,9Gbps", "a,b,5,2,9Gbps", "a,b,4,2,1Gbps", "a,b,4,2,2Gbps"];
    expect(loadText(`from,to,delay_ms,weight,bandwidth\n${rows.join("\n")}`).links).toEqual([
      { from: 0, to: 1, delayNs: 4e6, weight: 2, bitsPerSecond: 2e9 },
    ]);
  });

  it("shared, empty and None labels give way to ids, without taking another router's name", () => {
    const nodes = ["Ames", "Ames", "None", "", "3"].map((label, id) => `node [ id ${id} label "${label}" ]`);
    const edges = [1, 2, 3, 4].map((id) => `edge [ source 0 target ${id} ]`);
    const map = loadText(`graph [ ${nodes.join(" ")} ${edges.join(" ")} ]`);
    expect(namesOf(map)).toEqual(["Ames#0", "Ames#1", "2", "3#3", "3"]);
  });

  it("a link of no length takes 0.1 ms, but a stated delay of zero stands", () => {
    expect(linksOf(loadText("from,to,delay_ms,length_km\na,b,,0\nb,c,0,50"))).toEqual(["a-b 0.1", "b-c 0"]);
  });
});

describe("a scenario's changes to a file", () => {
  it.each([
    [{ role: ["bb", "gw"] }, ["bb-1", "gw-2"]],
    [{ name: ["gw-*", "*e*f*3"] }, ["gw-2", "leaf-3"]],
    [{ role: ["bb", "gw"], name: "*-2" }, ["gw-2"]],
  ])("keep: %j", (keep, names) => expect(namesOf(loadText(SAMPLES.ndnsim, { keep }))).toEqual(names));

  it.each([
    [{ role: "laef" }, 'keep.role: no router has the role "laef". Did you mean "leaf"?'],
    [{ name: "bb-1*1" }, "keep.name: no router's name matches"],
    [{ role: "bb", name: "gw*" }, "keep: no router has both"],
  ])("refuses keep: %j", (keep, message) => expect(() => loadText(SAMPLES.ndnsim, { keep })).toThrow(message));

  it("delay replaces every delay, and defaultDelay only the missing ones", () => {
    expect(linksOf(loadText(UNTIDY, { defaultDelay: "8ms" }))).toEqual(["b-a 3", "b-c 8"]);
    const map = loadText(UNTIDY, { delay: "10ms" });
    expect(linksOf(map)).toEqual(["b-a 10", "b-c 10"]);
    expect(map.notes[0]).not.toContain("assumed");
  });

  it("bandwidth replaces or lifts the file's", () => {
    const bandwidths = (bandwidth) => loadText(SAMPLES.csv, { bandwidth }).links.map((link) => link.bitsPerSecond);
    expect(bandwidths("5Mbps")).toEqual([5e6, 5e6]);
    expect(bandwidths("unlimited")).toEqual([undefined, undefined]);
  });
});
