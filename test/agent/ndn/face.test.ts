import { expect, test } from "vitest";
import { Beyond, Face } from "../../../agent/ndn/routers/face.js";

test("a face counts its bytes exactly, far past 32 bits", () => {
  const face = new Face(0, 0, undefined, Beyond.SameIsp, 0);
  for (const bytes of [2 ** 30 - 1, 1, 5, 2 ** 31 + 3, 2 ** 45, 9]) face.countData(bytes);
  const payload = 2 ** 45 + 2 ** 31 + 2 ** 30 + 17;
  expect(face.allCounts({ interestSize: 50, dataHeader: 10 })).toMatchObject({
    data: 6,
    dataBytes: payload,
    bytes: payload + 60,
  });
});
