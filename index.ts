export { z } from "zod";
export type { IspView } from "./agent/contracts/isp-view.js";
export {
  definePlacement,
  type Named,
  type PassingData,
  type PassingInterest,
  type Placement,
  type RouterView,
} from "./agent/contracts/placement.js";
export { defineReplacement, type Replacement, type StoreView } from "./agent/contracts/replacement.js";
export { Route } from "./agent/contracts/route.js";
export {
  type DownloadView,
  defineScheme,
  type Message,
  type Scheme,
  type SchemeData,
  type SchemeInterest,
  type SchemeRouter,
} from "./agent/contracts/scheme.js";
export {
  defineStrategy,
  type NextHop,
  type PendingInterest,
  type Strategy,
  type StrategyRouter,
} from "./agent/contracts/strategy.js";
export { type AdviseOptions, advise } from "./api/advise.js";
export { check } from "./api/check.js";
export type { ScenarioSummary } from "./api/checking/summary.js";
export { type InspectOptions, inspect } from "./api/inspect.js";
export { type Listing, list } from "./api/list.js";
export { type LiveOptions, type LiveRun, live } from "./api/live.js";
export { type MergeOptions, merge } from "./api/merge.js";
export { type PlotOptions, type PlottedFigure, plot } from "./api/plot.js";
export { type ReproduceOptions, reproduce, reproductions } from "./api/reproduce.js";
export { run } from "./api/run.js";
export type { RunOptions } from "./api/running/conduct.js";
export type { RunOutput } from "./api/running/output.js";
export type { ScenarioOptions, ScenarioSource } from "./api/running/prepare.js";
export { type SweepOptions, sweep } from "./api/sweep.js";
export { IncompleteSweep, type SweepOutput } from "./api/sweeping/output.js";
export type { Progress } from "./coordinator/run/progress.js";
export type { Advice } from "./coordinator/study/advise/advice.js";
export type { Comparison } from "./coordinator/study/reproduce/comparison.js";
export type { Reproduction } from "./coordinator/study/reproduce/reproduction.js";
export type { PointSummary, SweepRow, SweepRun } from "./coordinator/study/sweep/collect.js";
export type { Estimate } from "./coordinator/study/sweep/estimate.js";
export type { SweepProgress } from "./coordinator/study/sweep/execute.js";
export { InputError, RunError, UnwrittenResults } from "./shared/base/errors.js";
export type { GroupResults, LinkResults, Results, RouterResults, RunInfo, Totals } from "./shared/results/results.js";
export type { ScenarioInput } from "./shared/scenario/schema.js";
