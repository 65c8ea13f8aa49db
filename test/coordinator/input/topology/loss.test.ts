import { describe, expect, it } from "vitest";
import { simulate } from "../../../support/simulate.js";
import { loadText, write } from "./harness.js";

const GRAPHML = `<graphml>
  <key id="d0" for="edge" attr.name="bw"/><key id="d1" for="edge" attr.name="loss"/>
  <graph><edge source="c" target="p"><data key="d0">1</data><data key="d1">50</data></edge></graph>
</graphml>`;

describe("a file's link loss", () => {
  it.each([
    ["Mini-NDN", "[nodes]\nc: _\np: _\n[links]\nc:p delay=5ms loss=50\n"],
    ["GraphML", GRAPHML],
    ["a fraction in a table", "from,to,delay_ms,loss\nc,p,5,0.5\n"],
    ["a percentage in a cell", "from,to,loss\nc,p,50%\n"],
    ["a percentage in a heading", "from,to,Loss (%)\nc,p,50\n"],
    ["ndnSIM", "router\nlink\nc p 10Mbps 1 5ms 100 ns3::RateErrorModel,ErrorUnit=ERROR_UNIT_PACKET,ErrorRate=0.5\n"],
  ])("of a half in %s fails three requests in four", async (_, text) => {
    const demand = { at: "c", rate: 1, requests: 1000 };
    const isp = { topology: write("lossy", text), cache: { size: 2 }, demand, producers: [{ at: "p" }] };
    const { totals } = await simulate({ catalog: { objects: 1e6, popularity: "uniform" }, isps: { A: isp } });
    // The Interest and the Data must both cross: 1 - 0.5², within four standard deviations.
    expect(Math.abs(totals.failed - 750)).toBeLessThan(55);
  });

  it("and its bw are read as in Mininet, with a note", () => {
    const { links, notes } = loadText(GRAPHML, { delay: "1ms" });
    expect(links).toMatchObject([{ bitsPerSecond: 1e6, loss: 0.5 }]);
    expect(notes).toEqual(["map: read bw as Mbps; read loss as a percentage."]);
  });

  it("yields to the scenario's", () => {
    expect(loadText(GRAPHML, { loss: 0 }).links[0].loss).toBe(0);
  });
});
