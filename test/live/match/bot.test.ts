// A bot's moves, in a market that has one peer and fixed estimates.
import { expect, test } from "vitest";
import { Bot } from "../../../coordinator/live/match/bot.js";

const MATCH = { sizes: ["0", "1MB", "2MB", "4MB"], feeStep: 10 };
const worth = { even: [100, 100], open: [20, 180] };

function movesOf(turn, { proposed, deal, worths = [0, 0, 0, 0], shares = true }) {
  const proposal = proposed && { isOwn: false, terms: proposed };
  const market = {
    proposalBetween: () => proposal,
    dealings: () => ({ deal, proposal, worth }),
    cachesFor: () => ({ size: 1, offers: worths.map((each) => ({ worth: each })) }),
  };
  return [...new Bot(0, [1], { shares }, market, MATCH).moves(turn, 0)].map(({ size, terms }) => size ?? terms ?? "no");
}
const [even, open] = [{ lending: "even", fee: 0 }, (fee) => ({ lending: "open", fee })];

test.each([
  ["accepts an even swap", { proposed: even }, [even]],
  ["accepts 35% of the gain", { proposed: open(-50) }, [open(-50)]],
  ["meets less with a fee that halves the gain", { proposed: open(-49) }, [open(-80)]],
  ["takes no terms that are worse than its deal", { proposed: even, deal: open(-90) }, ["no"]],
  ["refuses all if it never shares", { proposed: even, shares: false }, ["no"]],
])("a bot %s", (_, situation, moves) => {
  expect(movesOf(1, situation)).toEqual(moves);
});

test.each([
  ["proposes an even swap", {}, [even]],
  ["keeps a deal that leaves it 20% of the gain", { deal: open(-20) }, []],
  ["ends one that leaves it less", { deal: open(-19) }, ["no"]],
  ["goes one size towards the best", { deal: even, worths: [0, 0, 5, 10] }, ["2MB"]],
  ["stays where that is worth less than a step of a fee", { deal: even, worths: [9, 0, 0, 0] }, []],
])("at its tenth turn, a bot %s", (_, situation, moves) => {
  expect(movesOf(10, situation)).toEqual(moves);
});

test("a bot that has proposed in vain waits before it proposes again", () => {
  const market = {
    proposalBetween: () => undefined,
    dealings: () => ({ worth }),
    cachesFor: () => ({ size: 0, offers: [{ worth: 0 }] }),
  };
  const bot = new Bot(0, [1], { shares: true }, market, MATCH);
  const turns = Array.from({ length: 80 }, (_, turn) => turn + 1).filter((turn) => [...bot.moves(turn, 0)].length > 0);
  expect(turns).toEqual([10, 40, 70]);
});
