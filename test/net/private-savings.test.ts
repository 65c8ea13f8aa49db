import { join } from "node:path";
import { expect, test } from "vitest";
import { check, run } from "../../index.js";
import { operatorFile, simulateWithOperators } from "../api/private-harness.js";
import { scratch } from "../support/scratch.js";
import { read, scenarioFile, startAgent, startCoordinator } from "./harness.js";

const inside = (perGB) => ({
  topology: { links: [["gw", "inner", "1ms"]] },
  cache: { size: 30, price: { perGB: 1000 * perGB, perRouter: 100 * perGB } },
  scheme: { type: "federated" },
  demand: { at: "inner", rate: 300, requests: Math.round(600 + 1000 * perGB) },
  transit: [{ at: "gw", delay: "20ms", price: { perGB } }],
});
const OPEN = { A: inside(0.0173), B: inside(0.0419) };
const joint = {
  catalog: { objects: 300, popularity: { type: "zipf", alpha: 0.8 }, size: "1MB" },
  isps: { A: { private: { borders: ["gw"] } }, B: { private: { borders: ["gw"] } } },
  links: [{ peers: ["A/gw", "B/gw"], delay: "5ms", price: { perGB: 0.01 } }],
};
const fileOf = (name, more = {}) => operatorFile({ ...OPEN[name], baseline: { "scheme.partners": "none" }, ...more });

test("two private operators each get their own results and saving, as in the open", async () => {
  const outs = { joint: scratch(), A: scratch(), B: scratch() };
  const coordinator = await startCoordinator(scenarioFile({ ...joint, baseline: {} }), "--out", outs.joint);
  const agents = ["A", "B"].map((name, seat) =>
    startAgent(coordinator.seats[seat], "--isp", fileOf(name), "--out", outs[name]),
  );
  for (const { done } of [coordinator, ...agents]) expect(await done).toMatchObject({ code: 0 });

  const baseline = { "isps.A.scheme.partners": "none", "isps.B.scheme.partners": "none" };
  const open = await run({ ...joint, isps: OPEN, baseline }, { agents: 0 });
  for (const [seat, name] of ["A", "B"].entries()) {
    const [own, alone] = ["results.json", "baseline.json"].map((file) => JSON.parse(read(outs[name], file)));
    expect([own.isps, alone.isps]).toEqual([{ [name]: open.results.isps[name] }, { [name]: open.baseline.isps[name] }]);
    expect(alone.totals.monthly.total).toBeGreaterThan(own.totals.monthly.total);
    expect(own.routers[`${name}/inner`]).toEqual(open.results.routers[`${name}/inner`]);
    expect(new Set(own.links)).toEqual(
      new Set(open.results.links.filter(({ from, to }) => `${from}${to}`.includes(`${name}/`))),
    );
    expect(agents[seat].output.stdout).toContain("cost/month saved");
    expect(read(outs[name], "report.html")).toContain("<h2>Money</h2>");
  }
  expect(JSON.parse(read(outs.joint, "baseline.json")).undisclosedCosts).toEqual(["A", "B"]);
  expect(coordinator.output.stderr).toContain("monthly costs are partial");
});

test("nothing that leaves an operator's machine depends on its prices, unless it discloses its costs", async () => {
  async function seenWith(perGB, more) {
    const { cache, transit } = inside(perGB);
    const { seen, results } = await simulateWithOperators(joint, {
      A: fileOf("A", { cache, transit, ...more }),
      B: fileOf("B"),
    });
    return [seen, results];
  }
  expect(await seenWith(0.5)).toEqual(await seenWith(0.01));
  const disclose = ["costs"];
  expect(await seenWith(0.5, { disclose })).not.toEqual(await seenWith(0.01, { disclose }));
});

test("check takes an operator's file", async () => {
  expect((await check(fileOf("A", { name: "A" }))).isps).toMatchObject([
    { name: "A", routers: 2, borders: { transit: 1 } },
  ]);
  await expect(check(fileOf("A", { demand: { at: "nowhere", rate: 1 } }))).rejects.toThrow(
    /isp.yaml:\d+:\d+: demand.at: /,
  );
  await expect(check(fileOf("A", { demand: { trace: join(scratch(), "none.log") } }))).rejects.toThrow(/no such file/);
});
