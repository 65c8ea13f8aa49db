// Tables of the built-in policies, with the words that `cachefed list` prints.
import { type ListedItem, type Listing, list } from "../../../api/list.js";
import { suggest } from "../../../shared/base/errors.js";

const LISTING = await list();

/** `policies KIND`: all of one kind of `cachefed list`, each with its parameters' names and defaults. */
export function policies(kind: string): string[][] {
  const brief = (parameter: ListedItem["parameters"][number]): string =>
    `\`${parameter.name}\`${"default" in parameter ? ` (${parameter.default})` : ""}`;
  const rows = itemsOf(kind).map((it) => [`\`${it.name}\``, it.summary, it.parameters.map(brief).join(", ")]);
  return [["Name", "What it does", "Parameters (default)"], ...rows];
}

/** `parameters KIND NAME`: the parameters of one of them. */
export function parameters(kind: string, name: string): string[][] {
  const items = itemsOf(kind);
  const names = items.map((it) => it.name);
  if (!names.includes(name)) throw new Error(`There is no "${name}" among the ${kind}. ${suggest(name, names)}`);
  const rows = items[names.indexOf(name)].parameters.map((it) => [
    `\`${it.name}\``,
    "default" in it ? `\`${it.default}\`` : "",
    it.summary,
  ]);
  return [["Parameter", "Default", "Meaning"], ...rows];
}

function itemsOf(kind: string): ListedItem[] {
  if (!(kind in LISTING)) throw new Error(`Nothing is listed as "${kind}". ${suggest(kind, Object.keys(LISTING))}`);
  return LISTING[kind as keyof Listing];
}
