import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { parseValue, section } from "../../../../shared/scenario/fields.js";
import { traceFields } from "../../../../shared/scenario/trace.js";
import { scratchFiles } from "../text/scratch-files.js";
import { idOf, loadRequests } from "./harness.js";

const { folder, save } = scratchFiles();
const load = (content, keys) => loadRequests(save(content), parseValue(section(traceFields), keys).data);

describe("where", () => {
  const TABLE = "date,url,size,Edge Site\n2024-01-01,a.mp4,5,x\n2024-01-02,b.png,50,y\n2024-01-03,c.mp4,500,z\n";

  it.each([
    [{ edge_site: "y" }, [50]],
    [{ 4: ["x", "z"] }, [5, 500]],
    [{ object: "*.mp4", size: { min: 6 } }, [500]],
    [{ url: { not: ["a*", "*c*m*"] } }, [50]],
    [{ size: { min: 5, max: 50, not: 5 } }, [50]],
    [{ date: { max: "2024-01-02" } }, [5, 50]],
  ])("%j", async (where, sizes) => {
    const loaded = await load(TABLE, { where });
    expect([loaded.sizes, loaded.notes]).toEqual([sizes, expect.stringContaining(`left out ${3 - sizes.length} of 3`)]);
  });

  it.each([
    [{ sight: "x" }, /^where.sight: .* has no column "sight"/],
    [{ size: { min: "big" } }, /^where.size.min: expected a number or a date/],
    [{ url: "a" }, /"where" leaves no request/],
  ])("refuses %j", (where, message) => expect(load(TABLE, { where })).rejects.toThrow(message));
});

describe("clients", () => {
  const routersOf = async (clients, ...names) =>
    load(`time,object,client\n${names.map((name, i) => `${i},a,${name}`).join("\n")}`, { clients });

  it("go by name, then by the smallest subnet, then by *", async () => {
    const clients = { "10.0.0.0/8": "r1", "10.1.0.0/17": "r2", "2001:db8::/32": "A/r2", ann: "r1", "*": "r3" };
    const names = [
      "10.1.127.255",
      "10.1.128.0",
      "::ffff:10.1.0.1",
      "10.1.0.1:80",
      "2001:DB8:0::5",
      "2001:db9::",
      "ann",
      "bob",
    ];
    expect((await routersOf(clients, ...names)).routers).toEqual([1, 0, 1, 1, 1, 2, 0, 2]);
  });

  it("come from a table, and those that it lacks are counted", async () => {
    const table = save("Subnet;PoP\n192.0.2.0/24;r3\n", "clients.csv");
    const { routers, notes } = await routersOf(table, "192.0.2.9", "192.0.3.9");
    expect([routers[0], notes]).toEqual([2, expect.stringContaining('1 request whose client, such as "192.0.3.9"')]);
  });

  it.each([
    [{ "10.0.0.0/33": "r1" }, /expected a subnet/],
    [{ "10.0.0/8": "r1" }, /expected a subnet/],
    [{ "10.0.0.0/8": "r9" }, /has no router "r9"/],
    [{ "10.0.0.0/8": "r1", "10.9.9.9/8": "r2" }, /is given two different routers/],
  ])("refuse %j", (clients, message) => expect(routersOf(clients, "x")).rejects.toThrow(message));

  it("need a client column", () =>
    expect(load("time,object\n0,a\n", { clients: { a: "r1" } })).rejects.toThrow(/needs a client column/));
});

describe("several files", () => {
  const table = (...rows) => `time,url\n${rows.join("\n")}\n`;

  it("are taken oldest first from a pattern, past empty ones, in a folder of any name", async () => {
    mkdirSync(join(folder, "logs [old]"));
    const files = { log: "", "log.1": table("5,c", "6,d"), "log.2.gz": gzipSync(table("1,a", "5,b")) };
    for (const [name, content] of Object.entries(files)) save(content, `logs [old]/${name}`);
    for (const spec of [{}, { rate: 1 }]) {
      const { objects, notes } = await loadRequests(join(folder, "logs [old]/log*"), spec);
      expect([objects, notes.match(/took "url"/g).length]).toEqual([[..."abcd"].map(idOf), 1]);
    }
  });

  it("go by the numbers in their names where they have no times", async () => {
    for (const number of [10, 9]) save(`o${number}\n`, `part${number}`);
    expect((await loadRequests(join(folder, "part*"), { rate: 1 })).objects).toEqual(["o9", "o10"].map(idOf));
  });

  it("must exist, be alike and be named once", async () => {
    const [one, other] = [save(table("0,a"), "one"), save("time,url,size\n1,a,5\n", "other")];
    await expect(loadRequests(join(folder, "none*"))).rejects.toThrow(/no file matches/);
    await expect(loadRequests([one, other])).rejects.toThrow(/other: has the columns time, object, size/);
    await expect(loadRequests([one, one])).rejects.toThrow(/twice/);
  });
});
