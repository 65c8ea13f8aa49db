import { isMapping } from "../../../shared/scenario/fields.js";
import { parsePath } from "../../input/scenario/overrides.js";
import { type Axis, labelOf } from "./grid.js";

/** For people: each axis by as few of its path's last keys as tell it from the others, but at least two. */
export function axisNames(axes: readonly Axis[]): string[] {
  const tail = (path: string, keys: number): string => parsePath(path).slice(-keys).join(".");
  return axes.map(({ path }) => {
    let keys = 2;
    while (axes.some((other) => other.path !== path && tail(other.path, keys) === tail(path, keys))) keys++;
    return tail(path, keys);
  });
}

/** A policy with so few parameters is named with them all. */
const FEW_KEYS = 2;

/**
 * For people: each value of an axis. A mapping gets its `type`, and the keys that tell it from the others. If it has few,
 * it gets all but those that every value has alike.
 */
export function valueNames({ values }: Axis): string[] {
  const names = values.map((value) =>
    isMapping(value) ? [value.type].filter(Boolean).map(labelOf) : [labelOf(value)],
  );
  const keys = new Set(values.flatMap((value) => (isMapping(value) ? Object.keys(value) : [])));
  keys.delete("type");
  for (const key of keys) {
    const soFar = names.map(String);
    const parts = values.map((value) => (isMapping(value) && key in value ? `${key}: ${labelOf(value[key])}` : ""));
    for (const [place, part] of parts.entries()) {
      const value = values[place];
      const isBrief =
        isMapping(value) &&
        "type" in value &&
        Object.keys(value).length <= 1 + FEW_KEYS &&
        typeof value[key] !== "object";
      if (part && parts.some((other, i) => (isBrief || soFar[i] === soFar[place]) && other !== part))
        names[place]!.push(part);
    }
  }
  return names.map((parts, place) => parts.join(", ") || labelOf(values[place]));
}
