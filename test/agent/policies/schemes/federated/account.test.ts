import { expect, test } from "vitest";
import { Account } from "../../../../../agent/policies/schemes/federated/account.js";

/** An account of an even swap, whose partner has lent so many bytes. `ask` gives whether a lookup of one byte is admitted. */
function afterBorrowing(bytes) {
  const meter = { lent: 0, borrowed: 0 };
  const router = { nowNs: 0, lookupBytes: () => meter, isp: { forwarding: { dataHeader: 0 } } };
  const account = new Account(router, 0, { balance: "volume", maxImbalance: 0 });
  meter.borrowed = bytes;
  const ask = (isFound) => {
    const isAdmitted = account.admit(1);
    meter.lent += Number(isAdmitted && isFound);
    return isAdmitted;
  };
  return { ask, meter };
}

test.each([
  [0, 4000],
  [20_000, 2000],
  [40_000, 1000],
])("after %i lookups, an old surplus of 4,000 bytes pays for %i", (lookups, bytes) => {
  const { ask, meter } = afterBorrowing(4000);
  for (let lookup = 0; lookup < lookups; lookup++) ask(false);
  while (ask(true));
  // Eight packets are lent on trust, and the last is admitted while the two are even.
  expect(meter.lent).toBe(bytes + 8 + 1);
});
