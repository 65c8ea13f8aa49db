import { expect, test } from "vitest";
import { Kind } from "../../agent/engine/packet.js";
import { Forwarder } from "../../agent/ndn/forwarder.js";
import { ReadAhead } from "../../agent/read-ahead.js";
import { simulateOnAgents } from "../support/simulate.js";

const scenario = {
  catalog: { objects: 100_000, popularity: { type: "zipf", alpha: 0.8 } },
  isps: {
    A: {
      topology: { type: "tree", branching: 4, routers: 341, delay: "1ms" },
      transit: [{ at: "r1", delay: "1ms" }],
      cache: { size: 4 },
      demand: { rate: 3e6, requests: 30_000 },
    },
  },
};

/** Shows the object and the arguments of each call of a method. It gives what undoes that. */
function spy(prototype, method, { before = () => {}, after = () => {} }) {
  const original = prototype[method];
  prototype[method] = function (...args) {
    before(this, ...args);
    const result = original.apply(this, args);
    after(this, ...args);
    return result;
  };
  return () => Object.assign(prototype, { [method]: original });
}

test("the memory that is read ahead is what the events then use", async () => {
  const guesses = new Map();
  const keyOf = ({ timeNs, face, sequence }) => `${timeNs} ${face} ${sequence}`;
  const tally = { router: [0, 0], entry: [0, 0], downstream: [0, 0], upstream: [0, 0] };
  const note = (what, isRight) => tally[what][Number(isRight)]++;
  const restores = [
    spy(ReadAhead.prototype, "read", {
      after({ places, turns, routerIds, entries, faceIds }, packets) {
        for (let turn = 0; turn < turns; turn++) {
          const packet = packets[places[turn]];
          if (packet.kind !== Kind.Request)
            guesses.set(keyOf(packet), { router: routerIds[turn], entry: entries[turn], face: faceIds[turn] });
        }
      },
    }),
    spy(Forwarder.prototype, "satisfyEntry", {
      before({ packet, pit }, router, entry) {
        const guess = guesses.get(keyOf(packet));
        if (!guess) return;
        note("router", guess.router === router.id);
        note("entry", guess.entry === pit.firstRecord(entry));
        note("downstream", guess.face === pit.records.face(pit.firstRecord(entry)));
      },
    }),
    spy(Forwarder.prototype, "dispatch", {
      before({ packet }, _, best) {
        const guess = guesses.get(keyOf(packet));
        if (guess) note("upstream", guess.face === best.id);
      },
    }),
  ];
  try {
    await simulateOnAgents(scenario, 1);
  } finally {
    for (const restore of restores) restore();
  }
  // A PIT entry is guessed by its bucket alone, which several can share.
  const least = { router: 1, upstream: 1, entry: 0.7, downstream: 0.7 };
  for (const [what, [wrong, right]] of Object.entries(tally)) {
    expect(right, what).toBeGreaterThan(1000);
    expect(right / (right + wrong), what).toBeGreaterThanOrEqual(least[what]);
  }
});
