import { formatPath, InputError, type KeyPath, suggest } from "../../../shared/base/errors.js";
import { isMapping } from "../../../shared/scenario/fields.js";
import { YamlSource } from "./yaml.js";

/** Keys whose value may be a bare name that stands for `{ type: name }`. */
const NAMED_CHOICES = ["placement", "replacement", "scheme"];

/** Reads `isps.A.transit[0].delay`. */
export function parsePath(text: string): KeyPath {
  const keys = text.replace(/\[(\d+)\]/g, ".$1").split(".");
  if (keys.some((key) => key.trim() === "" || key === "__proto__")) {
    throw new InputError(`"${text}" is not a path of keys, such as defaults.cache.size.`);
  }
  return keys.map((key) => key.trim());
}

/** Reads the `PATH=VALUE` of `--set`, whose value is YAML. */
export function parseAssignment(text: string): [string, unknown] {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InputError(`--set ${text}: expected PATH=VALUE, such as defaults.cache.size=100.`);
  const path = text.slice(0, equals);
  return [path, new YamlSource(text.slice(equals + 1), `--set ${path}`).value];
}

/**
 * Puts a value into a scenario, making the mappings on the way. `null` removes the key. Gives the path with a place for
 * each item of a list that it chose by name.
 */
export function setValue(root: Record<string, unknown>, given: KeyPath, value: unknown): KeyPath {
  const path = [...given];
  listInheritedGroups(root, path);
  const refuse = (depth: number, problem: string): never => {
    throw new InputError(`Cannot set ${formatPath(given)}: ${formatPath(given.slice(0, depth))} ${problem}`);
  };
  let parent = root;
  for (let [depth, key] of path.entries()) {
    if (Array.isArray(parent) && !(/^\d+$/.test(String(key)) && Number(key) <= parent.length)) {
      const names = namesIn(parent);
      const first = formatPath([...given.slice(0, depth), 0]);
      if (names.length === 0)
        refuse(depth, `is a list of ${parent.length}. Choose an item, counting from 0: ${first}.`);
      if (!names.includes(String(key))) refuse(depth, `has no item called "${key}". ${suggest(String(key), names)}`);
      key = String(parent.findIndex((item) => namesIn([item])[0] === key));
      path[depth] = key;
    }
    if (depth === path.length - 1) {
      if (value !== null) parent[key] = value;
      else if (Array.isArray(parent)) parent.splice(Number(key), 1);
      else delete parent[key];
      break;
    }
    let child = (Object.hasOwn(parent, key) ? parent[key] : undefined) ?? {};
    if (typeof child === "string" && NAMED_CHOICES.includes(String(key))) child = { type: child };
    else if (child === "none") child = {};
    if (!isMapping(child) && !Array.isArray(child)) refuse(depth + 1, "is a single value, with no keys below it.");
    parent[key] = child;
    parent = child as Record<string, unknown>;
  }
  return path;
}

function namesIn(list: unknown): string[] {
  return Array.isArray(list)
    ? list.flatMap((item) => (isMapping(item) && "name" in item ? String(item.name) : []))
    : [];
}

/** To change one of the groups that an ISP has from `defaults`, the ISP must list them all. */
function listInheritedGroups(root: Record<string, unknown>, [top, isp, section, key]: KeyPath): void {
  const { defaults, isps = {} } = root;
  if (top !== "isps" || section !== "demand" || !isMapping(defaults) || !isMapping(isps)) return;
  const names = namesIn(defaults.demand);
  const own = Object.hasOwn(isps, isp!) ? (isps[isp!] ?? {}) : {};
  const choosesOne = names.includes(String(key)) || (names.length > 0 && /^\d+$/.test(String(key)));
  if (!choosesOne || !isMapping(own)) return;
  const { demand = {} } = own;
  if (!isMapping(demand)) return;
  root.isps = { ...isps, [isp!]: { ...own, demand: names.map((name) => ({ name, ...structuredClone(demand) })) } };
}
