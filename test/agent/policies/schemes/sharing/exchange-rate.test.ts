import { expect, test } from "vitest";
import { ExchangeRate } from "../../../../../agent/policies/schemes/sharing/exchange-rate.js";

function measuring() {
  const bytes = { lent: 0, borrowed: 0 };
  const rate = new ExchangeRate({ lookupBytes: () => bytes }, 0);
  return (lent, borrowed) => {
    bytes.lent += lent;
    bytes.borrowed += borrowed;
    rate.measure({ lent: lent + borrowed && 0.02, borrowed: lent + borrowed && 0.02 });
    return rate.value;
  };
}

test("equal shares that come to twice the bytes one way give a rate of 2, for as long as they do", () => {
  const after = measuring();
  for (let turn = 0; turn < 20; turn++) expect(after(2000, 1000)).toBeCloseTo(2, 9);
});

test("a rate that has ended all lending is forgotten, and the next such one after twice as long", () => {
  const after = measuring();
  expect([after(1000, 0), after(0, 0), after(0, 0)]).toEqual([100, 100, 1]);
  expect([after(1000, 0), after(0, 0), after(0, 0), after(0, 0), after(0, 0)]).toEqual([100, 100, 100, 100, 1]);
});
