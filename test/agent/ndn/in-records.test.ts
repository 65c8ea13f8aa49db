import { expect, test } from "vitest";
import { Packet } from "../../../agent/engine/packet.js";
import { InRecords } from "../../../agent/ndn/tables/in-records.js";
import { randomStream } from "../../../shared/maths/random.js";

test.each([1, 7, 100])("records expire in the order of arrival, after a lifetime of %i", (lifetimeNs) => {
  const random = randomStream(lifetimeNs);
  const clock = { nowNs: 0 };
  const records = new InRecords(clock);
  const waiting = new Map();
  const end = (record) => {
    waiting.delete(record);
    records.release(record);
    records.endEntry(record);
  };
  const expire = (nowNs) => {
    const due = [...waiting.values()].filter((arrivalNs) => arrivalNs + lifetimeNs <= nowNs);
    const seen = [];
    for (let record = records.expired(nowNs, lifetimeNs); record >= 0; record = records.expired(nowNs, lifetimeNs)) {
      seen.push(waiting.get(record));
      end(record);
    }
    expect(seen).toEqual(due);
    return due.length;
  };
  let expired = 0;
  for (let step = 0; step < 3000; step++) {
    clock.nowNs += Math.floor(300 * random() ** 20);
    expired += expire(clock.nowNs);
    if (random() < 0.6) waiting.set(records.addAsEntry(new Packet(), 0, 0), clock.nowNs);
    else if (waiting.size > 0) end([...waiting.keys()][Math.floor(random() * waiting.size)]);
    expect(records.earliestArrivalNs()).toBeLessThanOrEqual(Math.min(clock.nowNs, ...waiting.values()));
  }
  expire(Number.POSITIVE_INFINITY);
  expect([expired > 300, waiting.size]).toEqual([true, 0]);
});
