import { InputError, nearestTo, suggest, unknownIsp } from "../../../shared/base/errors.js";
import { formatCount, plural } from "../../../shared/base/units.js";
import { show } from "../../../shared/scenario/fields.js";
import type { Chart } from "../chart/chart.js";
import { compare } from "../report/comparison.js";
import { type Dimension, dimensionsOf, labelWithUnit, namedDimension, nameWithUnit } from "../report/dimensions.js";
import { COMPARED, type Metric, metricsOf, reportMetrics } from "../report/metrics.js";
import { bestAlong, combinations, type Roles, settingsOf, sweepChart } from "../report/sweep-chart.js";
import { focusOn } from "../sweep/focus.js";
import { pointAt } from "../sweep/grid.js";
import { listOf, type StyleChoices, type SweepChoices } from "./choices.js";
import { chosenValues, keyNamed, keysNamed, relabelled, writtenValues } from "./names.js";
import type { Sweep } from "./sweep-folder.js";

/** More than these cannot be told apart. */
const MOST = { panels: 36, series: 24, names: 100 };

export interface NamedChart {
  /** For its files. */
  name: string;
  chart: Chart;
}

const ispsOf = ({ tables }: Sweep): string[] => [...new Set(tables.rows.map(({ isp }) => isp))];
const ispDimension = (sweep: Sweep): Dimension => namedDimension("isp", "ISP", ispsOf(sweep));

/** The metrics of one ISP, or of all together. */
function measured({ manifest, tables }: Sweep, dimensions: readonly Dimension[], isp?: string) {
  const { runs, summary } = focusOn(tables, isp);
  const comparison = compare(manifest, runs);
  const options = dimensions[comparison.axis];
  const reference = options && nameWithUnit(options, comparison.reference);
  return { comparison, metrics: metricsOf(summary, comparison, reference, runs[0]!.results().currency) };
}

/** What a figure of this sweep can be made of. */
export function offerOf(sweep: Sweep): { keys: Record<string, string[]>; metrics: Record<string, string> } {
  const dimensions = [...dimensionsOf(sweep.manifest.axes), ispDimension(sweep)];
  const labelOf = ({ title, unit }: Metric): string =>
    labelWithUnit({ title, unit: unit === "bytes" ? unit : unit?.name });
  return {
    keys: Object.fromEntries(dimensions.map((dimension) => [dimension.path, writtenValues(dimension)])),
    metrics: Object.fromEntries(
      [...measured(sweep, dimensions).metrics].map(([key, metric]) => [key, labelOf(metric)]),
    ),
  };
}

/** The roles that the user gave. Every other dimension with several values gets one too. */
function rolesOf(
  choices: SweepChoices,
  dimensions: readonly Dimension[],
  shown: readonly number[][],
  options: number,
  note: (line: string) => void,
): Roles {
  const named = (flag: string, word: string | undefined): number | undefined =>
    word === undefined ? undefined : keyNamed(flag, word, dimensions);
  let x = named("--x", choices.x);
  let series = named("--series", choices.series === "none" ? undefined : choices.series);
  const panels = listOf(choices.panels).map((word) => named("--panels", word)!);
  const given = [x, series, ...panels].filter((place) => place !== undefined);
  const twice = given.find((place, i) => given.indexOf(place) < i);
  if (twice !== undefined)
    throw new InputError(
      `${dimensions[twice]!.path} is named twice among --x, --series and --panels. Give it one role.`,
    );

  const free = (): number[] => [...dimensions.keys()].filter((place) => ![x, series, ...panels].includes(place));
  const varied = (): number[] => free().filter((place) => shown[place]!.length > 1);
  x ??=
    bestAlong(
      varied().filter((place) => place !== options),
      dimensions,
    ) ??
    varied()[0] ??
    free()[0];
  if (x === undefined)
    throw new InputError("No key is left for the x axis. Move one from --series or --panels to --x.");
  if (choices.series === undefined) series = varied().includes(options) ? options : varied().at(-1);
  const rest = varied();
  if (rest.length > 0) {
    const paths = rest.map((place) => dimensions[place]!.path);
    const example = `--where '${paths[0]}=${writtenValues(dimensions[rest[0]!]!)[shown[rest[0]!]![0]!]}'`;
    note(`There is a panel for each value of ${paths.join(" and ")}. To show only one, add for example ${example}.`);
  }
  return { x, series, panels: [...panels, ...rest] };
}

function checkCount(
  what: keyof typeof MOST,
  keys: readonly number[],
  dimensions: readonly Dimension[],
  shown: readonly number[][],
): void {
  const count = keys.reduce((product, key) => product * shown[key]!.length, 1);
  if (count <= MOST[what]) return;
  const paths = keys.map((key) => dimensions[key]!.path).join(" and ");
  throw new InputError(
    `The values of ${paths} make ${formatCount(count)} ${what}, and a figure may have ${MOST[what]}. Choose some with --where.`,
  );
}

function metricKey(word: string, keys: readonly string[], aliases: ReadonlyMap<string, string>): string {
  const tidy = (name: string): string => name.replace(/[-_ ]/g, "").toLowerCase();
  const key = [word, aliases.get(word), `counters.${word}`].find((each) => each && keys.includes(each));
  const found = key ?? keys.find((each) => tidy(each) === tidy(word));
  if (found !== undefined) return found;
  if (COMPARED.includes(word))
    throw new InputError(
      `--metric: this sweep has no ${word}, which needs a swept key with two or more values to compare, and runs that have traffic${word === "monthlySaved" ? " and prices" : ""}.`,
    );
  const alike = keys.filter((each) => tidy(each).includes(tidy(word)));
  const nearest = nearestTo(word, [...keys, ...aliases.keys()]);
  const remedy = nearest ? `Did you mean "${nearest}"? ` : alike.length > 0 ? `${suggest(word, alike)} ` : "";
  throw new InputError(`--metric: the sweep has no metric ${show(word)}. ${remedy}--list shows all.`);
}

const slug = (text: string): string =>
  text
    .replace(/(?<=[a-z\d])(?=[A-Z])/g, "-")
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, "-")
    .replace(/^-|-$/g, "")
    .slice(0, 60);

/** A chart for each metric that is asked for. */
export function sweepFigures(
  sweep: Sweep,
  choices: SweepChoices & StyleChoices,
  note: (line: string) => void,
): NamedChart[] {
  const { manifest, tables } = sweep;
  const all = [...dimensionsOf(manifest.axes), ispDimension(sweep)];
  const ispPlace = all.length - 1;
  const words = [choices.x, choices.series, ...listOf(choices.panels), ...Object.keys(choices.where ?? {})];
  const isByIsp = manifest.axes.length === 0 || words.some((word) => word && keysNamed(word, all)[0] === ispPlace);
  const shown = all.map(({ values }) => [...values.keys()]);
  if (choices.isp !== undefined && !ispsOf(sweep).includes(choices.isp)) throw unknownIsp(choices.isp, ispsOf(sweep));
  // Where ISPs play no part, the one place stands for all together.
  if (choices.isp !== undefined || !isByIsp) shown[ispPlace] = [Math.max(0, ispsOf(sweep).indexOf(choices.isp!))];
  const narrowed = new Set(choices.isp === undefined ? [] : [ispPlace]);
  for (const [word, wanted] of Object.entries(choices.where ?? {})) {
    const key = keyNamed("--where", word, all);
    shown[key] = [
      ...new Set([...(narrowed.has(key) ? shown[key]! : []), ...chosenValues("--where", wanted, all[key]!)]),
    ];
    narrowed.add(key);
  }

  const dimensions = relabelled(all, choices.labels);
  const isOfAll = !isByIsp && choices.isp === undefined;
  const scopes = isOfAll ? [undefined] : shown[ispPlace]!.map((place) => all[ispPlace]!.values[place]!.name);
  const { comparison } = measured(sweep, dimensions, scopes[0]);
  const roles = rolesOf(choices, all, shown, comparison.axis, note);
  if (isOfAll && roles.x === ispPlace)
    throw new InputError("No key is left for the x axis. Move one from --series or --panels to --x.");
  checkCount("panels", roles.panels, all, shown);
  checkCount("series", roles.series === undefined ? [] : [roles.series], all, shown);
  if (all[roles.x]!.values[0]!.amount === undefined) checkCount("names", [roles.x], all, shown);
  const byIsp = new Map(scopes.map((isp, i) => [shown[ispPlace]![i]!, measured(sweep, dimensions, isp).metrics]));
  if (tables.failures.length > 0) {
    const lacking = `${formatCount(tables.failures.length)} of the sweep's ${plural(tables.failures.length + tables.runs.length, "run")}`;
    note(`There are no results for ${lacking}. The column n of the data has the replications of each point.`);
  }
  if (manifest.replications === 1)
    note("One replication gives no intervals. Set replications in the sweep to get them.");
  for (const warning of tables.warnings) note(warning);

  const keys = [...new Set([...byIsp.values()].flatMap((metrics) => [...metrics.keys()]))];
  const asked = listOf(choices.metric).map((word) =>
    metricKey(word, keys, reportMetrics(comparison, tables.summary[0]?.totals)),
  );
  return [...new Set(asked.length > 0 ? asked : ["hitRatio"])].map((key) => {
    const metrics = [...byIsp.values()].flatMap((own) => own.get(key) ?? []);
    const other = metrics.find(({ title }) => title !== metrics[0]!.title);
    if (other)
      throw new InputError(
        `--metric ${key} means "${metrics[0]!.title}" for one ISP and "${other.title}" for another. Choose ISPs with --where.`,
      );
    const at = (places: readonly number[]) => byIsp.get(places[ispPlace]!)!.get(key)?.at(pointAt(manifest, places));
    const isReference = (places: readonly number[]): boolean =>
      COMPARED.includes(key) && places[comparison.axis] === comparison.reference;
    const absent = combinations(shown).filter((places) => !at(places) && !isReference(places));
    const chart = sweepChart({ dimensions, shown, ...roles, form: choices.form }, metrics[0]!, at);
    if (chart.rows.length === 0)
      throw new InputError(`None of the chosen points has a value of ${key}. Choose others with --where.`);
    if (absent.length > 0) {
      const which = settingsOf(
        all,
        [...all.keys()].filter((place) => shown[place]!.length > 1),
        absent[0]!,
      );
      note(
        `There is no ${key} for ${plural(absent.length, "point")}, which the figure leaves out. The first has ${which}.`,
      );
    }
    // What is held fixed is not in the picture, so it goes into the name and the description.
    const held = [...narrowed].filter((place) => shown[place]!.length === 1 && place !== roles.x);
    const first = shown.map(([place]) => place!);
    const values = held.map((place) => nameWithUnit(all[place]!, first[place]!));
    const parts = [key.replace(/(?<=Delay|Download|\d|Change)Ms$/, ""), "by", all[roles.x]!.title, ...values];
    const title = held.length > 0 ? `${chart.title}. ${settingsOf(dimensions, held, first)}` : chart.title;
    return { name: parts.map(slug).filter(Boolean).join("-").slice(0, 150), chart: { ...chart, title } };
  });
}
