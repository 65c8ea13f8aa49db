import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { loadInternet } from "../../../../coordinator/input/topology/internet.js";
import { loadTopology } from "../../../../coordinator/input/topology/load.js";
import { KeyError } from "../../../../shared/base/errors.js";
import { parseValue } from "../../../../shared/scenario/fields.js";
import { internetSchema } from "../../../../shared/scenario/internet.js";
import { topologySchema } from "../../../../shared/scenario/topology.js";
import { scratch } from "../../../support/scratch.js";

export const folder = scratch();

/** Writes a file where `load` finds it by its name, and returns its path. */
export function write(name, content) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

function loader(schema, make) {
  return (value, { seed = 1, isp = "A" } = {}) => {
    const { data, error } = parseValue(schema, value);
    if (error) throw new KeyError(error.issues[0].path, error.issues[0].message);
    const notes = [];
    const context = { seed, isp, locate: (file) => resolve(folder, file), note: (line) => notes.push(line) };
    return { ...make(data, context), notes };
  };
}

/** Loads what a scenario would have under `topology`, and adds the notes. */
export const load = loader(topologySchema, loadTopology);
/** The same for `internet`. */
export const internet = loader(internetSchema, loadInternet);

/** Loads a file whose name tells nothing of its format. */
export function loadText(content, options = {}) {
  write("map", content);
  return load({ file: "map", ...options });
}

/** Each link as `from-to delayMs`. */
export function linksOf({ routers, links }) {
  return links.map(({ from, to, delayNs }) => `${routers[from].name}-${routers[to].name} ${delayNs / 1e6}`);
}

/** What keeps a map from being connected and simple, with distinct names and whole delays. */
export function faultsOf({ routers, links }) {
  const neighbours = routers.map(() => new Set());
  const faults = [];
  for (const { from, to, delayNs } of links) {
    if (from === to || neighbours[from].has(to)) faults.push(`loop or parallel link ${from}-${to}`);
    if (!Number.isSafeInteger(delayNs) || delayNs < 0) faults.push(`delay ${delayNs}`);
    neighbours[from].add(to);
    neighbours[to].add(from);
  }
  const reached = new Set([0]);
  for (const router of reached) for (const next of neighbours[router]) reached.add(next);
  if (reached.size !== routers.length) faults.push("not connected");
  if (new Set(routers.map(({ name }) => name)).size !== routers.length) faults.push("shared names");
  return faults;
}
