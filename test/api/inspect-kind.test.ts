import { describe, expect, it } from "vitest";
import { inspect } from "../../api/inspect.js";
import { write } from "../coordinator/input/topology/harness.js";

describe("inspect tells what a file is", () => {
  it.each([
    ["map.dot", "graph G {\n0--1;\n1--2;\n}\n", 3, 2],
    ["map.edgelist", "0 1 0.312\n1 2 10.7\n2 0 3.5\n", 3, 3],
    ["map.txt", "Oslo Bergen\nBergen Bodo\n", 3, 2],
    ["map.json", '{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":"a","target":"b"}]}\n', 2, 1],
    ["links.csv", "A-End;Z-End;Latency (ms)\nLON;MAN;4,2\nMAN;LDS;1,1\nLDS;LON;4,9\n", 3, 3],
  ])("%s is a map", async (name, text, routers, links) => {
    expect(await inspect(write(name, text))).toMatchObject({ kind: "topology", routers, links });
  });

  it.each([
    "source,target,key,weight\na,b,0,1\nb,c,0,2\n",
    "time,from,to,delay_ms\n0,a,b,1\n0,b,c,2\n",
    "id,termination_a_device,termination_b_device\n1,a,b\n2,b,c\n",
  ])("%j is a table of links", async (text) => {
    expect(await inspect(write("table", text))).toMatchObject({ kind: "topology", routers: 3, links: 2 });
  });

  it.each([
    ["id,host_a,host_b\n1,x,y\n2,y,z\n", "host_a", "host_b"],
    ["id,u,v\n1,x,y\n2,y,z\n", "u", "v"],
    ["id,from_node_id,to_node_id\n1,7,8\n2,8,9\n", "from_node_id", "to_node_id"],
    ["x,y,5\ny,z,7\n", 1, 2],
  ])("%j is no trace, and the advice makes it a map", async (text, from, to) => {
    const path = write("table", text);
    await expect(inspect(path)).rejects.toThrow(`--set columns.from=${from} --set columns.to=${to}`);
    expect(await inspect(path, { columns: { from, to } })).toMatchObject({ kind: "topology", routers: 3, links: 2 });
  });

  it.each(["time,src,dst,url,latency\n0,a,b,/x,1\n1,a,b,/y,2\n", "time,src_host,dst_host,object\n0,a,b,x\n1,a,b,y\n"])(
    "%j is a trace, though it has two ends",
    async (text) => expect(await inspect(write("table", text))).toMatchObject({ kind: "trace", requests: 2 }),
  );

  it("a table is a map when its ends are named", async () => {
    const summary = await inspect(write("table", "x,y\na,b\n"), { columns: { from: "x", to: "y" } });
    expect(summary).toMatchObject({ kind: "topology", routers: 2 });
  });

  it.each([
    "/videos/1\n/videos/2?a=1&b=2\n/videos/1\n",
    "17\n4\n17\n",
    "The Matrix\nStar Wars: A New Hope\nAlien (1979)\n",
  ])("%j is a list of names", async (text) => {
    expect(await inspect(write("names", text))).toMatchObject({ format: "names", requests: 3 });
  });

  it.each([
    ["code", "int main() {\n  return x;\n}\n"],
    ["settings", "[server]\nhost = example\nmode = fast\n"],
    ["prose", "This folder holds the maps that were drawn for the study of last year.\nAsk before use.\n"],
  ])("%s is refused, unless it is said to hold names", async (_, text) => {
    const path = write("unknown", text);
    await expect(inspect(path)).rejects.toThrow("no map or trace of a known format");
    expect(await inspect(path, { format: "names" })).toMatchObject({ format: "names" });
  });

  it("says when a trace could be an edge list", async () => {
    const { kind, notes } = await inspect(write("either", "a b\nc d\n"));
    expect([kind, notes.at(-1)]).toEqual(["trace", expect.stringContaining("--format edgelist")]);
    await expect(inspect(write("neither", "a b 1\nc d 2\n"))).rejects.toThrow("--format edgelist");
  });
});
