import { formatPath, InputError, nearestTo, suggest } from "../../../shared/base/errors.js";
import { show } from "../../../shared/scenario/fields.js";
import { parsePath } from "../../input/scenario/overrides.js";
import { type Dimension, nameWithUnit } from "../report/dimensions.js";
import { labelOf } from "../sweep/grid.js";

/** A path and each end of it: `defaults.cache.size`, `cache.size`, `size`. */
function endsOf(path: string): string[] {
  const keys = parsePath(path);
  return [path, ...keys.map((_, from) => formatPath(keys.slice(from)))];
}

/** The places of the dimensions that a word can mean. */
export function keysNamed(word: string, dimensions: readonly Dimension[]): number[] {
  const places = [...dimensions.keys()];
  const exact = places.filter((place) => dimensions[place]!.path === word);
  const tidy = word.replace(/\[(\d+)\]/g, ".$1").toLowerCase();
  return exact.length > 0
    ? exact
    : places.filter((place) => endsOf(dimensions[place]!.path).some((end) => end.toLowerCase() === tidy));
}

export function keyNamed(flag: string, word: string, dimensions: readonly Dimension[]): number {
  const found = keysNamed(word.trim(), dimensions);
  if (found.length === 1) return found[0]!;
  const paths = dimensions.map(({ path }) => path);
  if (found.length > 1)
    throw new InputError(
      `${flag}: "${word}" can mean ${found.map((place) => paths[place]).join(" or ")}. Write more of it.`,
    );
  const nearest = nearestTo(word, paths.flatMap(endsOf));
  const remedy = nearest === undefined ? `Choose from: ${paths.join(", ")}.` : `Did you mean "${nearest}"?`;
  throw new InputError(`${flag}: the sweep has no key ${show(word)}. ${remedy}`);
}

const plain = (text: string): string => text.replace(/\s/g, "").toLowerCase();

/** The places of the values that a word means. A policy's type means all its variants, unless one has just that name. */
function valuesNamed(word: string, dimension: Dimension): number[] {
  const { values } = dimension;
  const tests: ((place: number) => boolean)[] = [
    (place) => (values[place]!.spellings[0] ?? values[place]!.name) === word,
    (place) =>
      [values[place]!.name, nameWithUnit(dimension, place), ...values[place]!.spellings]
        .map(plain)
        .includes(plain(word)),
    (place) => word.trim() !== "" && values[place]!.amount === Number(word),
  ];
  return tests.map((test) => [...values.keys()].filter(test)).find((places) => places.length > 0) ?? [];
}

/** As the report's table and the printed one write them. */
export const writtenValues = ({ values }: Dimension): string[] =>
  values.map(({ name, spellings }) => spellings[0] ?? name);

/** The places of the values that are wanted, in that order. Commas part a text that is no value as a whole. */
export function chosenValues(flag: string, wanted: unknown, dimension: Dimension): number[] {
  const words = [wanted].flat().map(labelOf);
  const parted = words.flatMap((word) => (valuesNamed(word, dimension).length > 0 ? word : word.split(",")));
  if (parted.length === 0) throw new InputError(`${flag}: name at least one value of ${dimension.path}.`);
  const places = parted.flatMap((word) => {
    const found = valuesNamed(word.trim(), dimension);
    if (found.length > 0) return found;
    const known = writtenValues(dimension);
    const isAmount = dimension.values[0]!.amount !== undefined && known.length <= 24;
    const remedy = isAmount ? `Choose from: ${known.join(", ")}.` : suggest(word.trim(), known);
    throw new InputError(`${flag}: ${dimension.path} has no value ${show(word.trim())}. ${remedy}`);
  });
  return [...new Set(places)];
}

/** The same dimensions, with the user's words for their titles and values. */
export function relabelled(dimensions: readonly Dimension[], labels: Record<string, string> = {}): Dimension[] {
  const result = dimensions.map((dimension) => ({ ...dimension, values: [...dimension.values] }));
  for (const [old, label] of Object.entries(labels)) {
    if (label.trim() === "") throw new InputError(`--label: ${show(old)} needs a text after the =.`);
    const keys = keysNamed(old, dimensions);
    const values = dimensions.map((dimension) => valuesNamed(old, dimension));
    if (keys.length === 0 && values.flat().length === 0) {
      const known = dimensions.flatMap((dimension) => [...writtenValues(dimension), endsOf(dimension.path).at(-1)!]);
      throw new InputError(`--label: nothing here is called ${show(old)}. ${suggest(old, [...new Set(known)])}`);
    }
    for (const key of keys) Object.assign(result[key]!, { title: label.trim(), isPolicy: false });
    for (const [key, places] of values.entries())
      for (const place of places)
        result[key]!.values[place] = { ...dimensions[key]!.values[place]!, name: label.trim() };
  }
  for (const { values } of result) {
    const twice = values.find(({ name }, place) => values.findIndex((other) => other.name === name) < place);
    if (twice)
      throw new InputError(`--label: two values would be called ${show(twice.name)}. Give each its own label.`);
  }
  return result;
}
