import type { Highs } from "highs";

/** A choice of yes or no, with what a yes costs and adds to each row that it is in. */
export interface Column {
  cost: number;
  rows: number[];
  values: number[];
}

export interface BinaryProgramme {
  columns: Column[];
  rows: { least: number; most: number }[];
  /** Columns that may be a solution, for the search to start from. */
  guess: ReadonlySet<number>;
}

export interface SearchLimits {
  gap: number;
  nodes: number;
}

/** Solves binary programmes with HiGHS. It keeps nothing between them, and never looks at a clock. */
export class Solver {
  private static loading: Promise<Solver> | undefined;

  static load(): Promise<Solver> {
    // The package's types describe its CommonJS build, in which the loader is one level further down.
    Solver.loading ??= import("highs")
      .then((module) => (module.default as unknown as typeof module.default.default)())
      .then((highs) => new Solver(highs));
    return Solver.loading;
  }

  private constructor(private readonly highs: Highs) {}

  /** The columns chosen at the least cost. "undecided" if the limits ended the search before any solution. */
  minimise({ columns, rows, guess }: BinaryProgramme, limits: SearchLimits): number[] | "infeasible" | "undecided" {
    const { modelStatus, solutionStatus, variableType } = this.highs.constants;
    const starts = [0];
    for (const column of columns) starts.push(starts.at(-1)! + column.rows.length);
    // The solver's tolerances are absolute, so costs are brought to the scale that it is made for.
    const scale = 1e4 / (columns.reduce((most, { cost }) => Math.max(most, cost), 0) || 1);
    const shape = { numCols: columns.length, numRows: rows.length };
    const data = {
      ...shape,
      colCost: columns.map(({ cost }) => cost * scale),
      colLower: columns.map(() => 0),
      colUpper: columns.map(() => 1),
      integrality: columns.map(() => variableType.integer),
      rowLower: rows.map(({ least }) => least),
      rowUpper: rows.map(({ most }) => most),
      matrix: {
        ...shape,
        format: "csc" as const,
        starts,
        indices: columns.flatMap((column) => column.rows),
        values: columns.flatMap((column) => column.values),
      },
    };
    return this.highs.withModel(data, (model) => {
      // This build has one thread, and there is no time limit unless one is set.
      model.options.set({ output_flag: false, random_seed: 0, mip_rel_gap: limits.gap, mip_max_nodes: limits.nodes });
      model.setSolution({ colValue: columns.map((_, column) => Number(guess.has(column))) });
      model.run();
      if (model.info.get("primal_solution_status") === solutionStatus.feasible) {
        const { colValue } = model.getSolution();
        return [...columns.keys()].filter((column) => colValue[column]! > 0.5);
      }
      const status = model.getModelStatus();
      return status === modelStatus.infeasible || status === modelStatus.unboundedOrInfeasible
        ? "infeasible"
        : "undecided";
    });
  }
}
