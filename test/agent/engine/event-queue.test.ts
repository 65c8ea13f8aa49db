import FlatQueue from "flatqueue";
import { expect, test } from "vitest";
import { EventQueue } from "../../../agent/engine/event-queue.js";
import { Packet } from "../../../agent/engine/packet.js";
import { randomStream } from "../../../shared/maths/random.js";

function drain(queue) {
  const packet = new Packet();
  const events = [];
  while (queue.nextTimeNs() < Number.POSITIVE_INFINITY) {
    queue.popInto(packet);
    events.push([packet.timeNs, packet.face, packet.sequence]);
  }
  return events;
}

test("events at one time go by face, and then by the sender's count, which may wrap around", () => {
  const queue = new EventQueue();
  const ordered = [
    [4, 9, 0],
    [5, -1, 7],
    [5, 2, 2 ** 31 - 1],
    [5, 2, -(2 ** 31)],
    [5, 3, 1],
  ];
  for (const [timeNs, face, sequence] of ordered.toReversed()) {
    queue.push(Object.assign(new Packet(), { timeNs, face, sequence }));
  }
  expect(drain(queue)).toEqual(ordered);
});

test.each([1, 2, 3])("the order holds while the load and the spread of delays change (seed %i)", (seed) => {
  const random = randomStream(seed);
  const queue = new EventQueue();
  const model = new FlatQueue();
  const packet = new Packet();
  let now = 0;
  let mismatches = 0;
  for (let phase = 0; phase < 12; phase++) {
    const pending = [3, 300, 5000][Math.floor(3 * random())];
    const spread = 10 ** Math.floor(1 + 8 * random());
    for (let step = 0; step < 15_000; step++) {
      while (model.length < pending) {
        packet.timeNs = now + Math.floor(spread * random() * (random() < 0.01 ? 100 : 1));
        packet.face = Math.floor(8 * random());
        queue.push(packet);
        model.push([packet.timeNs, packet.face], 8 * packet.timeNs + packet.face);
      }
      now = queue.nextTimeNs();
      queue.popInto(packet);
      const [timeNs, face] = model.pop();
      if (now !== timeNs || packet.timeNs !== timeNs || packet.face !== face) mismatches++;
    }
  }
  expect(mismatches).toBe(0);
  expect(drain(queue)).toHaveLength(model.length);
});

test("bursts of events at a few common instants keep their order, while the queue fills and runs dry", () => {
  const random = randomStream(1, "bursts");
  const queue = new EventQueue();
  const model = new FlatQueue();
  const packet = new Packet();
  const [expected, seen] = [[], []];
  let now = 0;
  for (let burst = 0; burst < 600; burst++) {
    const most = burst % 100 < 50 ? 600 : 60;
    for (let count = Math.floor(most * random()); count > 0; count--) {
      packet.timeNs = now - (now % 1000) + 1000 * Math.floor(1 + 40 * random() ** 3) + Math.floor(4 * random() ** 4);
      packet.face = Math.floor(100 * random());
      queue.push(packet);
      model.push(100 * packet.timeNs + packet.face, 100 * packet.timeNs + packet.face);
    }
    for (let count = Math.floor(model.length * random() ** 0.3); count > 0; count--) {
      now = queue.nextTimeNs();
      queue.popInto(packet);
      seen.push(100 * now + packet.face);
      expected.push(model.pop());
    }
  }
  expect(seen.findIndex((event, at) => event !== expected[at])).toBe(-1);
});
