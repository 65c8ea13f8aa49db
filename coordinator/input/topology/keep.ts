import { KeyError, suggest } from "../../../shared/base/errors.js";
import { formatCount, plural } from "../../../shared/base/units.js";
import { show } from "../../../shared/scenario/fields.js";
import type { KeepSpec } from "../../../shared/scenario/topology.js";
import { subgraph } from "./model/graph.js";
import type { SimpleGraph } from "./simplify.js";

/** The routers that have one of the roles and match one of the name patterns, where each is given. */
export function keepRouters(graph: SimpleGraph, keep: KeepSpec, clauses: string[]): SimpleGraph {
  const roles = [...new Set(graph.routers.flatMap(({ role }) => role ?? []))];
  for (const role of keep.role ?? []) {
    if (roles.includes(role)) continue;
    const remedy = roles.length === 0 ? "This map has no roles; keep routers by name." : suggest(role, roles);
    throw new KeyError(["keep", "role"], `no router has the role ${show(role)}. ${remedy}`);
  }
  for (const pattern of keep.name ?? []) {
    if (graph.routers.some(({ name }) => matches(name, pattern))) continue;
    const remedy = `Names look like ${show(graph.routers[0]!.name)}, and * stands for any text.`;
    throw new KeyError(["keep", "name"], `no router's name matches ${show(pattern)}. ${remedy}`);
  }

  const kept = subgraph(graph, (router) => {
    const { name, role = "" } = graph.routers[router]!;
    return (keep.role?.includes(role) ?? true) && (keep.name?.some((pattern) => matches(name, pattern)) ?? true);
  });
  if (kept.routers.length === 0) {
    throw new KeyError(["keep"], "no router has both such a role and such a name. Leave one of them out.");
  }
  clauses.push(`kept ${formatCount(kept.routers.length)} of ${plural(graph.routers.length, "router")}`);
  return kept;
}

/** `*` stands for any text. Taking each piece at its first place is enough, so nothing backtracks. */
function matches(name: string, pattern: string): boolean {
  const [prefix = "", ...pieces] = pattern.split("*");
  const suffix = pieces.pop();
  if (suffix === undefined) return name === pattern;
  let reached = prefix.length;
  for (const piece of pieces) {
    const at = name.indexOf(piece, reached);
    if (at < 0) return false;
    reached = at + piece.length;
  }
  return name.startsWith(prefix) && name.endsWith(suffix) && reached <= name.length - suffix.length;
}
