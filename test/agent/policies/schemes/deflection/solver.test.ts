import { expect, test } from "vitest";
import { Solver } from "../../../../../agent/policies/schemes/deflection/solver.js";

const SIDE = 40;

/** Item i at place j costs (i - j)^2, one item a place: too many columns to search at once. */
function assignment() {
  const columns = Array.from({ length: SIDE * SIDE }, (_, column) => {
    const [item, place] = [Math.floor(column / SIDE), column % SIDE];
    return { cost: (item - place) ** 2, rows: [item, SIDE + place], values: [1, 1] };
  });
  return { columns, rows: Array(2 * SIDE).fill({ least: 1, most: 1 }), guess: new Set() };
}

/** The cost, when the first item may be at most `most` in each of these places. */
async function costWith(places, most) {
  const programme = assignment();
  for (const place of places) {
    programme.columns[place].rows.push(programme.rows.length);
    programme.columns[place].values.push(1);
    programme.rows.push({ least: 0, most });
  }
  const chosen = (await Solver.load()).minimise(programme, { gap: 0, nodes: 100 });
  return typeof chosen === "string" ? chosen : chosen.reduce((sum, column) => sum + programme.columns[column].cost, 0);
}

test("a large programme gets whole choices, also where its relaxation has fractions", async () => {
  expect(await costWith([], 0)).toBe(0);
  // The first two items swap.
  expect(await costWith([0], 0.5)).toBe(2);
  expect(await costWith([...Array(SIDE).keys()], 0.5)).toBe("infeasible");
});
