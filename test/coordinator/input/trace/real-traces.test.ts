import { join } from "node:path";
import { expect, it } from "vitest";
import { inspectTrace } from "../../../../coordinator/input/trace/inspect.js";
import { DATA, withData } from "../../../real-data.js";
import { loadRequests } from "./harness.js";

// The counts are those of SOURCES.tsv in the data folder.
withData("real traces", () => {
  it.each([
    ["../more/cloudPhysicsIO.oracleGeneral.bin", { format: "oracle-general", requests: 113_872, objects: 48_974 }],
    ["cloudPhysicsIO.csv", { format: "csv", requests: 113_872, objects: 48_974, outOfOrder: 0 }],
    // Counted apart: 1,899 lines are a GET with 200 or 206, for 452 targets and parts.
    ["web-access.log", { format: "access-log", requests: 2000, objects: 452, uncacheable: 101 }],
  ])("inspects %s with no options", async (name, counts) => {
    expect(await inspectTrace(join(DATA, "traces", name))).toMatchObject(counts);
  });

  it("loads a block trace with its ties in the file's order", async () => {
    const path = join(DATA, "traces/cloudPhysicsIO.csv");
    const timed = await loadRequests(path, { columns: { object: "lbn" } });
    const spaced = await loadRequests(path, { columns: { object: "lbn" }, rate: 1 });
    expect(timed.times.filter((ns, i) => ns === timed.times[i - 1]).length).toBe(107_118);
    expect(timed.objects.every((id, i) => id === spaced.objects[i])).toBe(true);
    expect([new Set(spaced.objects).size, spaced.spooled.endNs]).toEqual([48_974, 113_871e9]);
  });

  it("finds all the targets of a log whose methods and statuses are ignored", async () => {
    const columns = { method: "none", status: "none" };
    expect((await inspectTrace(join(DATA, "traces/web-access.log"), { columns })).objects).toBe(494);
  });

  it("reads the same requests from oracleGeneral as from the table that it was made of", async () => {
    const paths = ["more/cloudPhysicsIO.oracleGeneral.bin", "traces/cloudPhysicsIO.csv"];
    const [binary, table] = await Promise.all(paths.map((path) => loadRequests(join(DATA, path))));
    expect([binary.times.join(), binary.objects.join()]).toEqual([table.times.join(), table.objects.join()]);
  });

  it("puts a web server's log in order", async () => {
    const { times } = await loadRequests(join(DATA, "traces/web-access.log"));
    expect([times.length, times[0]]).toEqual([2000, 0]);
    expect(times).toEqual(times.toSorted((a, b) => a - b));
  });
});
