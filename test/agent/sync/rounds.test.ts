import { expect, test } from "vitest";
import { trace } from "../../support/scratch.js";
import { line, simulateOnAgents } from "../../support/simulate.js";

test("idle time takes no rounds", async () => {
  const demand = trace(...Array.from({ length: 24 }, (_, hour) => `${3600 * hour} r1 o${hour}`));
  const { rounds, crossings } = await simulateOnAgents(line(2, { demand }), 2);
  expect(crossings).toBe(48);
  expect(rounds).toBeLessThanOrEqual(4 * 24);
});

test("a packet in an agent's past stops the run", async () => {
  const demand = trace("0 r1 a", "0 r2 b", "0.5 r2 c");
  const promiseTooMuch = ({ plans }) => {
    for (const plan of plans) plan.lookaheadNs = plan.lookaheadNs.map((ns) => 100 * ns);
  };
  await expect(simulateOnAgents(line(2, { demand }), 2, { tamper: promiseTooMuch })).rejects.toThrow(/in the past/);
});
