import type { Highs, Solution } from "highs";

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

/** "undecided" if the limits ended the search before it had any solution. */
export type Unsolved = "infeasible" | "undecided";

/** How many columns a large programme's search is first kept to. */
const LEAST_KERNEL = 1000;
const KERNEL_PER_ROW = 4;

/** These start searches of their own, which the limit on nodes does not hold. */
const BOUNDED_SEARCH = {
  mip_allow_restart: false,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_pscost_minreliable: 0,
};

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

  /** The columns chosen at the least cost. */
  minimise(programme: BinaryProgramme, limits: SearchLimits): number[] | Unsolved {
    const { columns, rows, guess } = programme;
    const all = [...columns.keys()];
    const size = Math.max(LEAST_KERNEL, KERNEL_PER_ROW * rows.length);
    if (columns.length <= size) return this.search(programme, all, limits);

    // A search of all columns takes minutes. The relaxation takes moments, and shows which few are promising.
    const relaxed = this.run(programme, all, undefined);
    if (typeof relaxed === "string") return relaxed;
    const used = all.filter((column) => relaxed.colValue[column]! > 1e-6);
    if (used.every((column) => relaxed.colValue[column]! > 1 - 1e-6)) return used;
    const promising = all.toSorted((a, b) => relaxed.colDual[a]! - relaxed.colDual[b]!).slice(0, size);
    const chosen = this.search(programme, [...new Set([...used, ...guess, ...promising])], limits);
    return typeof chosen === "string" ? this.search(programme, all, limits) : chosen;
  }

  private search(programme: BinaryProgramme, allowed: readonly number[], limits: SearchLimits): number[] | Unsolved {
    const solution = this.run(programme, allowed, limits);
    return typeof solution === "string" ? solution : allowed.filter((_, place) => solution.colValue[place]! > 0.5);
  }

  /** Solves over the allowed columns. Without limits for a search, it lets them take fractions. */
  private run(
    programme: BinaryProgramme,
    allowed: readonly number[],
    limits: SearchLimits | undefined,
  ): Solution | Unsolved {
    const { modelStatus, solutionStatus, variableType } = this.highs.constants;
    const { rows, guess } = programme;
    const columns = allowed.map((column) => programme.columns[column]!);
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
      integrality: columns.map(() => (limits ? variableType.integer : variableType.continuous)),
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
      model.options.set({ output_flag: false, random_seed: 0 });
      if (limits) {
        model.options.set({ mip_rel_gap: limits.gap, mip_max_nodes: limits.nodes, ...BOUNDED_SEARCH });
        model.setSolution({ colValue: allowed.map((column) => Number(guess.has(column))) });
      }
      model.run();
      if (model.info.get("primal_solution_status") === solutionStatus.feasible) return model.getSolution();
      const status = model.getModelStatus();
      return status === modelStatus.infeasible || status === modelStatus.unboundedOrInfeasible
        ? "infeasible"
        : "undecided";
    });
  }
}
