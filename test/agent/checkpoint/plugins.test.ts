import { expect, test } from "vitest";
import { restoreSimulation, SnapshotMismatch } from "../../../agent/checkpoint/snapshot/snapshot.js";
import { BUILT_IN, withPolicy } from "../../../agent/policies/registry.js";
import { definePlacement, defineScheme, Route } from "../../../index.js";
import { line, simulate } from "../../support/simulate.js";
import { simulateWithRestores } from "./driver.js";

const STOPS_NS = [3e8, 9e8];

function scenario(placement, scheme = "none") {
  const isp = { cache: { size: 3, placement }, scheme, demand: { at: "r1", rate: 100, requests: 200 } };
  return line(3, isp, { catalog: { objects: 20, popularity: "uniform" } });
}

class EveryThird {
  seen = 0;
  shouldStore() {
    return ++this.seen % 3 === 0;
  }
}
const third = definePlacement({ name: "third", stateClasses: [EveryThird], create: () => new EveryThird() });
const hub = defineScheme({
  name: "hub",
  stateClasses: [],
  create: (_, router) => ({
    start: () => router.count("starts"),
    route: () => Route.towards(1),
    onStoreUsed: (name) => router.broadcast({ kind: "news", sizeBytes: 100, body: { name } }),
    onMessage: () => router.count("heard"),
  }),
});

test("plug-ins that name their classes, or have no state, are saved, and a scheme is not started twice", async () => {
  const options = { agents: 0, plugins: [third, hub] };
  const results = await simulateWithRestores(scenario("third", "hub"), STOPS_NS, options);
  expect(results).toEqual(await simulate(scenario("third", "hub"), options));
  expect(results.totals.counters.starts).toBe(3);
});

class Hidden {
  #seen = 0;
  shouldStore() {
    return ++this.#seen > 2;
  }
}

test.each([
  [{ create: () => new EveryThird() }, 'the placement "mine" has no stateClasses'],
  [{ stateClasses: [], create: () => new EveryThird() }, "EveryThird, which is not among the classes"],
  [{ stateClasses: [], create: () => ({ seen: 0, shouldStore: () => true }) }, "holds a function"],
  [{ stateClasses: [Hidden], create: () => new Hidden() }, "#private fields"],
])("a plug-in whose state cannot be seen is not saved, with the reason (%#)", async (definition, reason) => {
  const options = { agents: 0, plugins: [definePlacement({ name: "mine", ...definition })] };
  await expect(simulateWithRestores(scenario("mine"), STOPS_NS, options)).rejects.toThrow(reason);
});

test("a plug-in that is loaded but not used is no obstacle", async () => {
  const plugins = [definePlacement({ name: "mine", create: () => new EveryThird() })];
  const results = await simulateWithRestores(scenario("lce"), STOPS_NS, { agents: 0, plugins });
  expect(results).toEqual(await simulate(scenario("lce")));
});

test("state is refused if it is cut short, or from another build, plan or version of a plug-in", async () => {
  const edited = class EveryThird {};
  const onSaved = async ([bytes], { plans: [plan], registry }) => {
    const otherBuild = Buffer.from(bytes);
    otherBuild.write("?", otherBuild.indexOf('"layout":"') + 10);
    for (const [attempt, message] of [
      [[plan, registry, bytes.subarray(0, -1)], "cut short"],
      [[plan, registry, new Uint8Array(99)], "cannot be read"],
      [[plan, registry, otherBuild], "another build"],
      [[{ ...plan, settings: { ...plan.settings, seed: 2 } }, registry, bytes], "another run"],
      [[plan, withPolicy(BUILT_IN, { ...third, stateClasses: [edited] }, "test"), bytes], "missing or has changed"],
    ]) {
      const error = await restoreSimulation(...attempt).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(SnapshotMismatch);
      expect(error.message).toContain(message);
    }
  };
  await simulateWithRestores(scenario("third"), [3e8], { agents: 0, plugins: [third], onSaved });
  expect.assertions(10);
});
