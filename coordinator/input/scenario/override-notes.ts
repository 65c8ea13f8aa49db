// An override that is valid may still not do what was meant. These say so.
import { formatPath, type KeyPath, suggest } from "../../../shared/base/errors.js";
import { isMapping } from "../../../shared/scenario/fields.js";
import { withDefaults } from "./defaults.js";

type Mapping = Record<string, unknown>;

/** Before a value is set at `path`: whether that makes an ISP in passing, as a misspelt name does. */
export function aboutNewIsp({ isps, internet }: Mapping, path: KeyPath): string | undefined {
  const [top, isp, key] = path;
  if (top !== "isps" || key === undefined || key === "topology" || internet || !isMapping(isps)) return undefined;
  const names = Object.keys(isps);
  if (names.length === 0 || names.includes(String(isp))) return undefined;
  return `${formatPath(path)} adds an ISP, as none is called "${isp}". ${suggest(String(isp), names)}`;
}

/** Once all values are set: whether the one at `path` is a default that no ISP takes. */
export function aboutIdleDefault({ defaults, isps, internet }: Mapping, path: KeyPath): string | undefined {
  const [top, section, key] = path.map(String);
  if (top !== "defaults" || section === undefined || internet || !isMapping(defaults) || !isMapping(isps)) {
    return undefined;
  }
  const given = defaults[section];
  const keys = isMapping(given) ? Object.keys(given).filter((name) => key === undefined || name === key) : [];
  // A key that was removed leaves nothing to follow.
  if (given === undefined || (isMapping(given) && keys.length === 0)) return undefined;
  const open = Object.entries(isps).filter(([, own]) => !(isMapping(own) && own.private));
  const isTaken = open.some(([, own]) => {
    if (!isMapping(own) || own[section] === undefined) return true;
    const [mine, merged] = [own[section], withDefaults(defaults, own)[section]];
    // What groups inherit is not followed.
    if (section === "demand" && Array.isArray(merged)) return true;
    return isMapping(mine) && isMapping(merged) && keys.some((name) => name in merged && !(name in mine));
  });
  if (isTaken || open.length === 0) return undefined;
  const instead = formatPath(["isps", open[0]![0], ...path.slice(1)]);
  return `${formatPath(path)} has no effect, as every ISP gives its own. Change theirs, such as ${instead}.`;
}
