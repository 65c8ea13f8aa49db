import { expect, test } from "vitest";
import { definePlacement } from "../../../agent/contracts/placement.js";
import { NackReason, Outcome, Packet } from "../../../agent/engine/packet.js";
import { line } from "../../support/simulate.js";
import { simulateWithRestores } from "../checkpoint/driver.js";

const MS = 1e6;

class Asker {
  heard = [];
  onData({ nowNs }, token, { outcome, sizeBytes, extras }) {
    this.heard.push({ atMs: nowNs / MS, token, outcome, sizeBytes, extras });
  }
  onNack({ nowNs }, token, reason) {
    this.heard.push({ atMs: nowNs / MS, token, reason });
  }
  onForgotten(_, token) {
    this.heard.push({ token, isForgotten: true });
  }
}

/** Answers after 30 ms, but never for the name 99. */
class SlowProducer {
  asked = [];
  constructor(applications) {
    this.applications = applications;
  }
  onInterest(router, interest) {
    if (interest.name < 50) return true;
    this.asked.push([interest.name, interest.extras]);
    if (interest.name === 99) return false;
    const data = new Packet();
    data.copyWithExtras(interest);
    data.sizeBytes = 700;
    data.extras = { followed: 2 };
    this.applications.put(router, data, 30 * MS);
    return false;
  }
}

/** It tells checkpoints of the two classes. */
const plugin = definePlacement({
  name: "with-applications",
  stateClasses: [Asker, SlowProducer],
  create: () => ({ shouldStore: () => true }),
});

/** Three routers, 10 ms apart, with the producer at the last. `asks` are [ms, router, name]; the token is the place. */
async function play(asks, agents, stopsMs, events = []) {
  const scenario = line(
    3,
    { transit: [], producers: [{ at: "r3" }], cache: { size: 5 }, demand: { at: "r1", rate: 0.1, requests: 1 } },
    { catalog: { objects: 1, popularity: { type: "zipf", alpha: 1 } }, events },
  );
  let latest = [];
  const equip = ({ applications, network }) => {
    const asker = new Asker();
    applications.addConsumer(asker);
    for (const router of network.routers) {
      if (router.index === 2) applications.setProducer(router, new SlowProducer(applications));
      for (const [token, [atMs, index, name]] of asks.entries()) {
        const interest = Object.assign(new Packet(), { name, sizeBytes: 1, extras: { followed: 1 } });
        if (index === router.index) applications.express(asker, token, router, interest, atMs * MS);
      }
    }
  };
  await simulateWithRestores(
    scenario,
    stopsMs.map((ms) => ms * MS),
    {
      agents,
      plugins: [plugin],
      onSimulations(simulations) {
        if (latest.length === 0) simulations.forEach(equip);
        latest = simulations.map(({ applications }) => applications);
      },
    },
  );
  return {
    heard: latest.flatMap(({ others }) => others[0].heard).sort((a, b) => a.token - b.token),
    asked: latest.flatMap(({ producers }) => [...producers.values()].flatMap(({ asked }) => asked)),
  };
}

test.each([
  ["in one agent", 1, []],
  ["across agents", 3, []],
  ["across agents and checkpoints", 3, [1, 6, 16, 30, 56, 66]],
])("a consumer and a producer that takes its time exchange packets with extras, %s", async (_, agents, stopsMs) => {
  const asks = [
    [1, 0, 60],
    [25, 1, 60],
    [100, 0, 60],
    [5, 0, 99],
  ];
  const { heard, asked } = await play(asks, agents, stopsMs);
  const data = { sizeBytes: 700, extras: { followed: 2 } };
  expect(heard).toEqual([
    // 20 ms there, 30 ms at the producer, and 20 ms back.
    { atMs: 71, token: 0, outcome: Outcome.OriginFetch, ...data },
    { atMs: 61, token: 1, outcome: Outcome.Aggregated, ...data },
    expect.objectContaining({ atMs: 100, token: 2, outcome: Outcome.CacheHit }),
    { token: 3, isForgotten: true },
  ]);
  expect(asked).toEqual([
    [60, { followed: 1 }],
    [99, { followed: 1 }],
  ]);
});

test("a consumer whose router is down hears that there is no route", async () => {
  const { heard } = await play([[5, 0, 60]], 1, [], [{ at: "1ms", down: "A/r1" }]);
  expect(heard).toEqual([{ atMs: 5, token: 0, reason: NackReason.NoRoute }]);
});
