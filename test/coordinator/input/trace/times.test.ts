import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Sorter } from "../../../../coordinator/input/trace/sorter.js";
import { scratchFiles } from "../text/scratch-files.js";
import { idOf, loadRequests } from "./harness.js";

const { save } = scratchFiles();
const load = (times, spec) =>
  loadRequests(save(`time\tobject\n${times.map((time, i) => `${time}\to${i}\n`).join("")}`), spec);

describe("times", () => {
  it.each([
    [["1e-9", "1.001", "8640000.000000001"], {}, [1, 1_001_000_000, 8_640_000_000_000_001]],
    [["1.5", "2500"], { timeUnit: "ms" }, [1.5e6, 2.5e9]],
    [["1700000000.000000002", "1700000000.000000001"], {}, [0, 1]],
    [["1700000000999999999", "1700000001000000002"], { timeUnit: "ns" }, [0, 3]],
    [["45352.25", "45353"], { timeUnit: "d" }, [0, 18 * 3600e9]],
    [["-1.5", "2"], { timeOrigin: "first" }, [0, 3.5e9]],
    [["100", "101"], { timeOrigin: "90" }, [10e9, 11e9]],
    [["86410"], { timeOrigin: "1970-01-02" }, [10e9]],
    [["2024-03-01T01:00:00+01:00", "2024-03-01 00:00:01.000000001Z"], {}, [0, 1_000_000_001]],
    [["01/02/2024", "02/02/2024"], { dateOrder: "day-first" }, [0, 86_400e9]],
    [["01/02/2024", "02/02/2024"], { dateOrder: "month-first" }, [0, 31 * 86_400e9]],
    [["1/2/24 12:00 AM", "1/13/24 12:00 PM"], {}, [0, 11.5 * 86_400e9]],
    [["00:00:01,5", "10:00"], {}, [1.5e9, 36_000e9]],
  ])("reads %j with %j", async (times, spec, expectedNs) => {
    expect((await load(times, spec)).times).toEqual(expectedNs);
  });

  it.each([
    "2024/02/29 13:05",
    "29.02.2024 13:05:00",
    "29-Feb-24 1:05 pm",
    "February 29, 2024 13:05",
    "Thu, 29 Feb 2024 13:05:00 GMT",
    "[29/Feb/2024:08:05:00 -0500]",
  ])("places %s after a stated origin", async (date) => {
    expect((await load([date], { timeOrigin: "2024-02-29T13:00:00Z" })).times).toEqual([300e9]);
  });

  it("joins a date column to a time of day", async () => {
    const { times, notes } = await loadRequests(
      save("Date,Time,Object\n2024-02-29,23:59:59,a\n2024-03-01,0:00:01,b\n"),
    );
    expect(times).toEqual([0, 2e9]);
    expect(notes).toContain("starts at the earliest request, 2024-02-29T23:59:59Z");
  });

  it("refuses seconds that start again on each date", async () => {
    const path = save("date,time,object\n2024-02-29,80000,a\n2024-03-01,5,b\n");
    await expect(loadRequests(path)).rejects.toThrow(/:3: the time starts again/);
  });

  it("lets a rate win over them, and says so", async () => {
    const { times, objects, notes } = await load(["9", "soon"], { rate: 2 });
    expect([times, objects]).toEqual([
      [0, 5e8],
      [idOf("o0"), idOf("o1")],
    ]);
    expect(notes).toContain("its times are not used");
  });

  it.each([
    [["01/02/2024"], {}, /:2: .*Set dateOrder/],
    [["13/01/2024", "01/14/2024"], {}, /:3: expected a date such as 31\/01/],
    [["2023-02-29"], {}, /:2: expected a date/],
    [["2024-01-01 10:00 CET"], {}, /:2: expected a date/],
    [["1700000000000"], {}, /:2: .*probably to ms/],
    [["45352.4166666667"], {}, /:2: .*timeUnit: d/],
    [["0", "-1"], {}, /:3: this time is 1 s before the run starts/],
    [["0", "9000000"], {}, /:3: .*104 days/],
    [["2024-01-01", "2024-06-01"], {}, /:3: .*104 days/],
    [["23:59:59", "00:00:01"], {}, /:3: .*after midnight/],
    [["2024-01-01"], { timeOrigin: "5" }, /^timeOrigin: expected first or a date/],
    [["1"], { speed: 2, rate: 1 }, /^speed: cannot go with rate/],
  ])("refuses %j with %j", async (times, spec, message) => {
    await expect(load(times, spec)).rejects.toThrow(message);
  });

  it("sorts as a stable sort does", async () => {
    const property = fc.asyncProperty(fc.array(fc.nat(5), { minLength: 1, size: "medium" }), async (jitters) => {
      const times = jitters.map((jitter, i) => 1.7e9 + Math.floor(i / 2) + jitter);
      const sorted = times.map((time, i) => [time, idOf(`o${i}`)]).sort((a, b) => a[0] - b[0]);
      const { requests } = await load(times, { reorder: 0 });
      expect(requests.map(([ns, , id]) => [sorted[0][0] + ns / 1e9, id])).toEqual(sorted);
    });
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it("sorts so beyond what it holds in memory", () => {
    const times = Array.from({ length: 600_000 }, (_, i) => (i % 3 === 0 ? (i * 7919) % 1000 : (i * 7919) % 500_009));
    const [sorter, order] = [new Sorter(1), []];
    for (const [place, time] of times.entries()) sorter.add(time, 0, place, 1);
    sorter.finish((_, __, place) => order.push(place));
    sorter.close();
    expect(order.join() === [...times.keys()].sort((a, b) => times[a] - times[b]).join()).toBe(true);
  });

  it("are divided by speed", async () => {
    expect((await load(["2020-01-01", "2024-01-01"], { speed: 86_400 })).times).toEqual([0, 1461e9]);
  });
});
