import { expect, test } from "vitest";
import { NameTable } from "../../../agent/tables/name-table.js";
import { randomStream } from "../../../shared/maths/random.js";

test.each([
  ["small ids", 1, 1],
  ["ids that differ only above 32 bits", 0, 2 ** 32],
  ["the largest ids", 2 ** 53 - 3000, 1],
])("agrees with a Map on %s, and keeps its slots dense", (_, first, step) => {
  const random = randomStream(1);
  const table = new NameTable();
  const model = new Map();
  let most = 0;
  for (let i = 0; i < 20_000; i++) {
    const name = first + step * Math.floor(2000 * random());
    const slot = table.find(name);
    expect(slot).toBe(model.get(name) ?? -1);
    if (slot < 0 && model.size > 0 && random() < 0.2) {
      const [oldest, itsSlot] = model.entries().next().value;
      table.replace(itsSlot, name);
      model.delete(oldest);
      model.set(name, itsSlot);
    } else if (slot < 0) model.set(name, table.add(name));
    else if (random() < 0.5 && model.delete(name)) table.delete(slot);
    most = Math.max(most, model.size);
  }
  expect([table.size, table.slotLimit]).toEqual([model.size, most]);
  for (const [name, slot] of model) expect(table.nameAt(slot)).toBe(name);
});
